using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Permissions;

namespace AndroidActors.Messages.Packages;

/// <summary>What a package's manifest declares, with Android's defaults filled in.</summary>
/// <remarks>It stands for a file, which Android passes by descriptor, so it takes next to no Binder buffer.</remarks>
internal sealed record PackageInfo(string Name) : IParcelable
{
    public long VersionCode { get; init; }
    public string? VersionName { get; init; }
    public int MinSdk { get; init; } = 1;
    public int TargetSdk { get; init; } = 1;
    public string? SharedUserId { get; init; }

    /// <summary>The SHA-256 of the signing certificate in hex, or null for a manifest or an unsigned APK.</summary>
    public string? Signer { get; init; }

    /// <summary>The names of the split APKs that came with the base APK.</summary>
    public ImmutableArray<string> Splits { get; init; } = [];

    public string? Label { get; init; }

    /// <summary>The full name of the Application subclass, if the manifest names one.</summary>
    public string? ApplicationClass { get; init; }

    /// <summary>The default process of the package's components.</summary>
    public string ProcessName { get; init; } = Name;

    public bool Enabled { get; init; } = true;
    public bool Persistent { get; init; }
    public bool Debuggable { get; init; }
    public bool TestOnly { get; init; }
    public bool DirectBootAware { get; init; }

    /// <summary>Activities and aliases, in manifest order.</summary>
    public ImmutableArray<ActivityInfo> Activities { get; init; } = [];

    public ImmutableArray<ServiceInfo> Services { get; init; } = [];
    public ImmutableArray<ReceiverInfo> Receivers { get; init; } = [];
    public ImmutableArray<ProviderInfo> Providers { get; init; } = [];
    public ImmutableArray<PermissionInfo> Permissions { get; init; } = [];
    public ImmutableArray<string> UsesPermissions { get; init; } = [];
    public ImmutableArray<string> ProtectedBroadcasts { get; init; } = [];

    /// <summary>
    /// From a manifest class name to the assembly-qualified C# type that runs for it. Other classes are stand-ins.
    /// </summary>
    public ImmutableDictionary<string, string> Code { get; init; } = [];

    public IEnumerable<ComponentInfo> Components => [.. Activities, .. Services, .. Receivers, .. Providers];
}

/// <summary>A permission that a package defines.</summary>
internal sealed record PermissionInfo(string Name, ProtectionLevel Level)
{
    public ProtectionFlags Flags { get; init; }

    public string? Group { get; init; }

    /// <summary>Privileged system apps get it too.</summary>
    public bool Privileged => Flags.HasFlag(ProtectionFlags.Privileged);

    /// <summary>A signature permission that <c>pm grant</c> may give.</summary>
    public bool Development => Level == ProtectionLevel.Signature && Flags.HasFlag(ProtectionFlags.Development);
}

/// <summary>Which apps get a permission that they ask for.</summary>
public enum ProtectionLevel
{
    /// <summary>All, at install.</summary>
    Normal,

    /// <summary>Those that the user grants it to.</summary>
    Dangerous,

    /// <summary>Those signed like the app that defines it.</summary>
    Signature,
}
