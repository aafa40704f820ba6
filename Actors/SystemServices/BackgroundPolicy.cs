using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices;

/// <summary>One actor's copy of what has been published about Doze, its whitelist and the app ops.</summary>
internal sealed class BackgroundPolicy
{
    public const string RunInBackground = "RUN_IN_BACKGROUND";
    public const string PostNotification = "POST_NOTIFICATION";

    private ImmutableHashSet<int> _whitelist = [];
    private ImmutableDictionary<AppOpKey, AppOpMode> _modes = [];

    public bool IsDeviceIdle { get; private set; }

    public void Note(object message)
    {
        if (message is DeviceIdleChanged(var idle))
            IsDeviceIdle = idle;
        else if (message is PowerWhitelistChanged(var appIds))
            _whitelist = appIds;
        else if (message is AppOpsChanged(var modes))
            _modes = modes;
    }

    public bool IsWhitelisted(int uid) => _whitelist.Contains(Uids.AppId(uid));

    public AppOpMode ModeOf(int uid, string package, string op, AppOpMode byDefault = AppOpMode.Allow) =>
        _modes.IsEmpty ? byDefault : _modes.GetValueOrDefault(new(uid, package, op), byDefault);

    public bool Allows(int uid, string package, string op) => ModeOf(uid, package, op) == AppOpMode.Allow;
}
