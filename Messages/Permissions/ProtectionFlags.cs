namespace AndroidActors.Messages.Permissions;

/// <summary>The flags of Android 10's <c>android:protectionLevel</c>, with their compiled values.</summary>
[Flags]
internal enum ProtectionFlags
{
    None = 0,
    Privileged = 0x10, Development = 0x20, Appop = 0x40, Pre23 = 0x80, Installer = 0x100, Verifier = 0x200,
    Preinstalled = 0x400, Setup = 0x800, Instant = 0x1000, Runtime = 0x2000, Oem = 0x4000, VendorPrivileged = 0x8000,
    TextClassifier = 0x10000, Wellbeing = 0x20000, Documenter = 0x40000, Configurator = 0x80000,
    IncidentReportApprover = 0x100000, AppPredictor = 0x200000,
}
