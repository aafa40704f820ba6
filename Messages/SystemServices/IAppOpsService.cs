using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.SystemServices;

/// <summary>The modes of each package's operations, for the user that the call names.</summary>
[BinderInterface("com.android.internal.app.IAppOpsService", "appops")]
internal interface IAppOpsService
{
    /// <summary>For the package itself.</summary>
    Task<AppOpMode> CheckAsync(string package, string op);

    /// <summary>Those that are not in their default mode.</summary>
    Task<Blob<ImmutableDictionary<string, AppOpMode>>> GetModesAsync(string package);

    Task SetModeAsync(string package, string op, AppOpMode mode);

    /// <summary>With no package, all of the user's. Returns the user, or -1 for all.</summary>
    Task<int> ResetAsync(string? package);
}

/// <summary>Whether an app may perform an operation. The values are Android's.</summary>
public enum AppOpMode
{
    /// <summary>It may.</summary>
    Allow,

    /// <summary>The operation fails silently.</summary>
    Ignore,

    /// <summary>The operation fails with an error.</summary>
    Deny,

    /// <summary>The permission that goes with the operation decides.</summary>
    Default,

    /// <summary>It may while it is in the foreground.</summary>
    Foreground,
}
