namespace AndroidActors.Actors.Packages.Parsing;

/// <summary>Android's names for the failures that reading a package can give.</summary>
internal static class InstallCodes
{
    public const string InvalidUri = "INSTALL_FAILED_INVALID_URI";
    public const string InvalidApk = "INSTALL_FAILED_INVALID_APK";
    public const string MissingSplit = "INSTALL_FAILED_MISSING_SPLIT";
    public const string NotApk = "INSTALL_PARSE_FAILED_NOT_APK";
    public const string BadManifest = "INSTALL_PARSE_FAILED_BAD_MANIFEST";
    public const string UnexpectedException = "INSTALL_PARSE_FAILED_UNEXPECTED_EXCEPTION";
    public const string BadPackageName = "INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME";
    public const string BadSharedUserId = "INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID";
    public const string ManifestMalformed = "INSTALL_PARSE_FAILED_MANIFEST_MALFORMED";
    public const string ManifestEmpty = "INSTALL_PARSE_FAILED_MANIFEST_EMPTY";
    public const string NoCertificates = "INSTALL_PARSE_FAILED_NO_CERTIFICATES";
}
