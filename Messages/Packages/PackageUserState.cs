using AndroidActors.Messages.Processes;

namespace AndroidActors.Messages.Packages;

/// <summary>What is stored of a package for a further user. The system user's state is stored with the package.</summary>
internal sealed record PackageUserState(
    bool Stopped, EnabledState EnabledState, ImmutableDictionary<string, EnabledState> ComponentStates,
    ImmutableHashSet<string> GrantedPermissions)
{
    public static PackageUserState Fresh(InstalledPackage package) => new(!package.IsSystem, EnabledState.Default, [], []);

    public static PackageUserState Of(InstalledPackage package) =>
        new(package.Stopped, package.EnabledState, package.ComponentStates, package.GrantedPermissions);

    /// <summary>The package as the user has it.</summary>
    public InstalledPackage Apply(InstalledPackage package, int user) => package with
    {
        Uid = (user * Uids.PerUser) + Uids.AppId(package.Uid),
        Stopped = Stopped && !package.IsSystem,
        EnabledState = EnabledState,
        ComponentStates = ComponentStates,
        GrantedPermissions = GrantedPermissions.Except(package.MissedPermissions),
    };
}
