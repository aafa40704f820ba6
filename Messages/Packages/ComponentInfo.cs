using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Packages;

internal enum ComponentKind { Activity, Service, Receiver, Provider }

/// <summary>What every kind of component declares.</summary>
internal abstract record ComponentInfo(ComponentName Name) : IParcelable
{
    public abstract ComponentKind Kind { get; }

    /// <summary>The full process name: <c>:remote</c> is already <c>package:remote</c>.</summary>
    public string ProcessName { get; init; } = Name.Package;

    public string? Label { get; init; }
    public bool Enabled { get; init; } = true;
    public bool Exported { get; init; }
    public bool DirectBootAware { get; init; }

    /// <summary>The permission that a caller needs: the component's own, or else the application's.</summary>
    public string? Permission { get; init; }

    public ImmutableArray<IntentFilter> Filters { get; init; } = [];

    /// <summary>The element's line in its manifest, or 0.</summary>
    public int Line { get; init; }
}

internal sealed record ReceiverInfo(ComponentName Name) : ComponentInfo(Name)
{
    public override ComponentKind Kind => ComponentKind.Receiver;
}

internal sealed record ServiceInfo(ComponentName Name) : ComponentInfo(Name)
{
    public override ComponentKind Kind => ComponentKind.Service;
    public bool IsolatedProcess { get; init; }
    public bool StopWithTask { get; init; }
}

internal sealed record ProviderInfo(ComponentName Name) : ComponentInfo(Name)
{
    public override ComponentKind Kind => ComponentKind.Provider;
    public ImmutableArray<string> Authorities { get; init; } = [];

    /// <summary><c>readPermission</c>, or else <see cref="ComponentInfo.Permission"/>.</summary>
    public string? ReadPermission { get; init; }

    /// <summary><c>writePermission</c>, or else <see cref="ComponentInfo.Permission"/>.</summary>
    public string? WritePermission { get; init; }

    /// <summary>True for the attribute, and for any <c>grant-uri-permission</c> element.</summary>
    public bool GrantUriPermissions { get; init; }

    /// <summary>The <c>grant-uri-permission</c> elements. If there are any, only these paths can be granted.</summary>
    public ImmutableArray<DataPattern> GrantablePaths { get; init; } = [];

    public ImmutableArray<PathPermission> PathPermissions { get; init; } = [];
    public int InitOrder { get; init; }
}

internal sealed record PathPermission(DataPattern Path, string? ReadPermission, string? WritePermission);
