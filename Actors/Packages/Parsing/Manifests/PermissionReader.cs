using AndroidActors.Actors.Packages.Parsing.Resources;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Permissions;

namespace AndroidActors.Actors.Packages.Parsing.Manifests;

/// <summary>Reads the permissions that a package defines and asks for, and the broadcasts that it protects.</summary>
internal static class PermissionReader
{
    private const string Platform = "android.permission.";

    /// <summary><c>android:protectionLevel</c>: a base in the low four bits, and flags.</summary>
    private enum Protection
    {
        Normal = 0, Dangerous = 1, Signature = 2, SignatureOrSystem = 3, Internal = 4,
        Privileged = 0x10, System = Privileged, Development = 0x20, Appop = 0x40, Pre23 = 0x80, Installer = 0x100,
        Verifier = 0x200, Preinstalled = 0x400, Setup = 0x800, Instant = 0x1000, Runtime = 0x2000, Oem = 0x4000,
        VendorPrivileged = 0x8000, TextClassifier = 0x10000, Wellbeing = 0x20000, Documenter = 0x40000,
        Configurator = 0x80000, IncidentReportApprover = 0x100000, AppPredictor = 0x200000, Module = 0x400000,
        Companion = 0x800000, RetailDemo = 0x1000000, Recents = 0x2000000, Role = 0x4000000, KnownSigner = 0x8000000,
    }

    public static PackageInfo Read(ManifestElement manifest, PackageInfo package, AttributeReader values)
    {
        List<PermissionInfo> defined = [];
        List<string> used = [], broadcasts = [];
        foreach (var e in manifest.Children)
        {
            switch (e.Name)
            {
                case "permission":
                    defined.Add(Define(e, package.Name, values));
                    break;
                case "uses-permission" or "uses-permission-sdk-23" or "uses-permission-sdk-m":
                    if (values.Integer(e, "maxSdkVersion") is null or 0 or >= PhoneConfiguration.Sdk
                        && values.LiteralName(e) is { Length: > 0 } name)
                    {
                        used.Add(name);
                    }

                    break;
                case "protected-broadcast" when values.LiteralName(e) is { } action:
                    broadcasts.Add(action);
                    break;
            }
        }

        AddImplied(used, package.TargetSdk);
        HashSet<string> seenDefined = [], seenUsed = [], seenBroadcasts = [];
        return package with
        {
            Permissions = [.. defined.FindAll(permission => seenDefined.Add(permission.Name))],
            UsesPermissions = [.. used.FindAll(seenUsed.Add)],
            ProtectedBroadcasts = [.. broadcasts.FindAll(seenBroadcasts.Add)],
        };
    }

    private static PermissionInfo Define(ManifestElement e, string package, AttributeReader values)
    {
        if (values.Text(e, "name") is not { Length: > 0 } name)
            throw e.Malformed("<permission> does not specify android:name");
        var protection = values.Choice(e, "protectionLevel", Protection.Normal, flags: true);
        var basis = protection & (Protection)0xf;
        var level = basis switch
        {
            Protection.Normal => ProtectionLevel.Normal,
            Protection.Dangerous => ProtectionLevel.Dangerous,
            _ => ProtectionLevel.Signature,
        };
        return new PermissionInfo(ManifestNames.ClassName(package, name), level)
        {
            Flags = (ProtectionFlags)(protection - basis)
                | (basis == Protection.SignatureOrSystem ? ProtectionFlags.Privileged : 0),
            Group = values.Text(e, "permissionGroup"),
        };
    }

    /// <summary>An app built before a permission was added, or split from another, asks for it without saying so.</summary>
    private static void AddImplied(List<string> used, int targetSdk)
    {
        if (targetSdk < 4)
            used.AddRange([Platform + "WRITE_EXTERNAL_STORAGE", Platform + "READ_PHONE_STATE"]);
        Split("ACCESS_FINE_LOCATION", "ACCESS_COARSE_LOCATION");
        Split("WRITE_EXTERNAL_STORAGE", "READ_EXTERNAL_STORAGE");
        Split("READ_CONTACTS", "READ_CALL_LOG", before: 16);
        Split("WRITE_CONTACTS", "WRITE_CALL_LOG", before: 16);
        Split("ACCESS_COARSE_LOCATION", "ACCESS_BACKGROUND_LOCATION", before: 29);
        Split("READ_EXTERNAL_STORAGE", "ACCESS_MEDIA_LOCATION", before: 29);

        void Split(string old, string added, int before = int.MaxValue)
        {
            if (targetSdk < before && used.Contains(Platform + old))
                used.Add(Platform + added);
        }
    }
}
