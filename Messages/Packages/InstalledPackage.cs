using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Users;

namespace AndroidActors.Messages.Packages;

/// <summary>A package on the device: its manifest, and what the package manager has decided about it.</summary>
internal sealed record InstalledPackage(PackageInfo Info, int Uid) : IParcelable
{
    // A field, so that it is never stored.
    private UserState _userState;

    public string Name => Info.Name;

    /// <summary>The state of the user that has it.</summary>
    public UserState UserState => _userState;

    /// <summary>Part of the system image, and privileged.</summary>
    public bool IsSystem { get; init; }

    /// <summary>Not launched since it was installed or force-stopped.</summary>
    public bool Stopped { get; init; }

    /// <summary>The package's state from <c>pm enable</c> and <c>pm disable</c>.</summary>
    public EnabledState EnabledState { get; init; }

    /// <summary>The same for its components, by class name.</summary>
    public ImmutableDictionary<string, EnabledState> ComponentStates { get; init; } = [];

    /// <summary>What <c>app set</c> has told its stand-ins, by class name and then key.</summary>
    public ImmutableDictionary<string, ImmutableDictionary<string, string>> StandIns { get; init; } = [];

    /// <summary>The dangerous and development permissions that it has been granted.</summary>
    public ImmutableHashSet<string> GrantedPermissions { get; init; } = [];

    /// <summary>
    /// What it asks for, but nobody defined at some time since its install. It holds no normal permission among these.
    /// </summary>
    public ImmutableHashSet<string> MissedPermissions { get; init; } = [];

    /// <summary>A system package whose manifest came from an install, and not from the system image.</summary>
    public bool IsUpdatedSystem { get; init; }

    /// <summary>The device is in safe mode, and this is no system app. Internal, so that it is never stored.</summary>
    internal bool HiddenBySafeMode { get; init; }

    public string CodePath => IsSystem ? $"/system/priv-app/{Name}/base.apk" : $"/data/app/{Name}-1/base.apk";

    public bool IsEnabled => EnabledState == EnabledState.Default ? Info.Enabled : EnabledState == EnabledState.Enabled;

    public bool IsComponentEnabled(ComponentInfo component) =>
        IsEnabled && !HiddenBySafeMode && UserAllows(component)
        && ComponentStates.GetValueOrDefault(component.Name.ClassName) switch
        {
            EnabledState.Default => component.Enabled,
            var state => state == EnabledState.Enabled,
        };

    public bool UserAllows(ComponentInfo component) =>
        _userState == UserState.Unlocked || (_userState == UserState.Locked && component.DirectBootAware);

    public InstalledPackage While(UserState state)
    {
        var copy = this with { };
        copy._userState = state;
        return copy;
    }

    public override string ToString() => $"InstalledPackage{{{Name}}}";
}

internal enum EnabledState { Default, Enabled, Disabled, DisabledUser }
