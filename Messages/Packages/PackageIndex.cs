using System.Globalization;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Packages;

/// <summary>An immutable snapshot of the installed packages. No change and no look-up visits all of them.</summary>
internal sealed class PackageIndex
{
    private readonly ImmutableDictionary<string, Entry> _byName;
    private readonly ImmutableSortedDictionary<long, InstalledPackage> _byOrder;

    // For each uid, authority, permission and protected action: the install order of the packages that claim it.
    private readonly ImmutableDictionary<Claim, ImmutableSortedSet<long>> _claims;
    private readonly FilterIndex _filters;
    private readonly long _nextOrder;

    private PackageIndex(
        ImmutableDictionary<string, Entry> byName, ImmutableSortedDictionary<long, InstalledPackage> byOrder,
        ImmutableDictionary<Claim, ImmutableSortedSet<long>> claims, FilterIndex filters, long nextOrder) =>
        (_byName, _byOrder, _claims, _filters, _nextOrder) = (byName, byOrder, claims, filters, nextOrder);

    private enum ClaimKind { Uid, Authority, Permission, ProtectedBroadcast }

    public static PackageIndex Empty { get; } =
        new([], ImmutableSortedDictionary<long, InstalledPackage>.Empty, [], FilterIndex.Empty, 0);

    public int Count => _byName.Count;

    /// <summary>In install order. An update keeps its place.</summary>
    public IEnumerable<InstalledPackage> Packages => _byOrder.Values;

    /// <summary>Adds the package, or replaces the one of its name.</summary>
    public PackageIndex With(InstalledPackage package)
    {
        var old = _byName.GetValueOrDefault(package.Name);
        if (old is not null && ReferenceEquals(old.Package.Info, package.Info)
            && (old.Package.Uid, old.Package.IsSystem) == (package.Uid, package.IsSystem))
        {
            var changed = _byName.SetItem(package.Name, old with { Package = package });
            return new(changed, _byOrder.SetItem(old.Order, package), _claims, _filters, _nextOrder);
        }

        var rest = Without(package.Name);
        var order = old?.Order ?? _nextOrder;
        var claims = rest._claims.ToBuilder();
        foreach (var claim in ClaimsOf(package))
            claims[claim] = (claims.GetValueOrDefault(claim) ?? []).Add(order);
        var components = package.Info.Components.GroupBy(component => new ComponentKey(component.Kind, component.Name.ClassName))
            .ToImmutableDictionary(group => group.Key, group => group.Last());
        return new(
            rest._byName.Add(package.Name, new(package, order, components)), rest._byOrder.Add(order, package),
            claims.ToImmutable(), rest._filters.With(package.Info), _nextOrder + 1);
    }

    public PackageIndex Without(string name)
    {
        if (!_byName.TryGetValue(name, out var old))
            return this;
        var claims = _claims.ToBuilder();
        foreach (var claim in ClaimsOf(old.Package))
        {
            if (claims[claim].Remove(old.Order) is { IsEmpty: false } others)
                claims[claim] = others;
            else
                claims.Remove(claim);
        }
        return new(
            _byName.Remove(name), _byOrder.Remove(old.Order), claims.ToImmutable(), _filters.Without(old.Package.Info),
            _nextOrder);
    }

    public InstalledPackage? Find(string name) => _byName.GetValueOrDefault(name)?.Package;

    /// <summary>The packages that run as this uid, in install order.</summary>
    public ImmutableArray<InstalledPackage> ForUid(int uid) => [.. Claimants(UidClaim(uid))];

    /// <summary>The component, enabled or not.</summary>
    public ComponentInfo? FindComponent(ComponentKind kind, ComponentName name) =>
        _byName.GetValueOrDefault(name.Package)?.Components.GetValueOrDefault(new(kind, name.ClassName));

    /// <summary>The first provider to claim the authority, enabled or not.</summary>
    public ProviderInfo? FindProvider(string authority) => Claimants(new(ClaimKind.Authority, authority)).FirstOrDefault()
        ?.Info.Providers.First(provider => provider.Authorities.Contains(authority));

    /// <summary>The first definition of the permission.</summary>
    public (InstalledPackage Owner, PermissionInfo Info)? FindPermission(string name) =>
        Claimants(new(ClaimKind.Permission, name)).FirstOrDefault() is { } owner
            ? (owner, owner.Info.Permissions.First(permission => permission.Name == name))
            : null;

    /// <summary>Whether a system package protects the action. Android ignores the element in other packages.</summary>
    public bool IsProtectedBroadcast(string action) => _claims.ContainsKey(new(ClaimKind.ProtectedBroadcast, action));

    /// <summary>Every filter that could match the intent, and few others. One may come twice.</summary>
    public IEnumerable<FilterEntry> CandidateFilters(ComponentKind kind, Intent intent) =>
        intent.Package is null ? _filters.Candidates(kind, intent)
        : Find(intent.Package) is { } package ? FilterIndex.EntriesOf(package.Info).Where(entry => entry.Component.Kind == kind)
        : [];

    private static Claim UidClaim(int uid) => new(ClaimKind.Uid, uid.ToString(CultureInfo.InvariantCulture));

    private static HashSet<Claim> ClaimsOf(InstalledPackage package) =>
    [
        UidClaim(package.Uid),
        .. package.Info.Providers.SelectMany(provider => provider.Authorities, (_, name) => new Claim(ClaimKind.Authority, name)),
        .. package.Info.Permissions.Select(permission => new Claim(ClaimKind.Permission, permission.Name)),
        .. package.IsSystem ? package.Info.ProtectedBroadcasts.Select(name => new Claim(ClaimKind.ProtectedBroadcast, name)) : [],
    ];

    private IEnumerable<InstalledPackage> Claimants(Claim claim) =>
        (_claims.GetValueOrDefault(claim) ?? []).Select(order => _byOrder[order]);

    private sealed record Entry(
        InstalledPackage Package, long Order, ImmutableDictionary<ComponentKey, ComponentInfo> Components);

    private sealed record ComponentKey(ComponentKind Kind, string ClassName);

    private sealed record Claim(ClaimKind Kind, string Name);
}
