namespace AndroidActors.Messages.Packages;

/// <summary>Why a package cannot be installed.</summary>
/// <param name="code">Android's name for the failure, such as <c>INSTALL_PARSE_FAILED_NOT_APK</c>.</param>
/// <param name="detail">The cause, in words.</param>
internal sealed class InstallException(string code, string detail) : Exception($"{code}: {Shorten(detail)}")
{
    public string Code { get; } = code;
    public string Detail { get; } = Shorten(detail);

    /// <summary>Messages quote the input, which can be megabytes long. The place and the cause stand at their ends.</summary>
    public static string Shorten(string message) => message.Length <= 2000 ? message : $"{message[..1000]}...{message[^500..]}";
}
