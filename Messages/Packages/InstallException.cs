namespace AndroidActors.Messages.Packages;

/// <summary>Why a package cannot be installed.</summary>
/// <param name="code">Android's name for the failure, such as <c>INSTALL_PARSE_FAILED_NOT_APK</c>.</param>
/// <param name="detail">The cause, in words.</param>
internal sealed class InstallException(string code, string detail) : Exception($"{code}: {detail}")
{
    public string Code { get; } = code;
    public string Detail { get; } = detail;
}
