using AndroidActors.Actors.Activities.Lifecycle;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Processes.Dumps;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.SystemServices;

/// <summary>Counts how often each process has started, and how long it has been in each state.</summary>
internal sealed class ProcessStatsService(SystemContext system) : SystemService(system), IProcessStats, IDumpable
{
    /// <summary>By uid, and then by the process's name.</summary>
    private readonly Dictionary<int, Dictionary<string, History>> _histories = [];
    private TimeSpan _since;

    public override Task OnStartAsync()
    {
        _since = Clock.Uptime;
        return PublishAsync<IProcessStats>();
    }

    public Task<ProcState> GetUidStateAsync(int uid)
    {
        EnforceShellOrSystem("getUidProcessState()", "PACKAGE_USAGE_STATS");
        return Task.FromResult(_histories.GetValueOrDefault(uid)?.Values.Min(history => history.State) ?? ProcState.Nonexistent);
    }

    public Task<Blob<string>> DumpAsync(string[] arguments)
    {
        EnforceShellOrSystem("can't dump procstats", "DUMP");
        var which = arguments is [] or [not ['-', ..]]
            ? arguments.FirstOrDefault()
            : throw new ArgumentException($"'{string.Join(' ', arguments)}' is not modelled. It takes a package or a process");
        string[] lines =
        [
            .. from uid in _histories.Keys.Order()
               let packages = PackagesOf(uid).ForUid(uid)
               from name in _histories[uid].Keys.Order(StringComparer.Ordinal)
               where which is null || which == name || packages.Any(package => package.Name == which)
               from line in Lines(new(name, uid), packages.FirstOrDefault(), _histories[uid][name])
               select line,
        ];
        return lines is [] && which is not null
            ? throw new ArgumentException($"No process found for: {which}")
            : Task.FromResult(new Blob<string>(
                Labels.Text([$"CURRENT STATS over {Duration(Clock.Uptime - _since)}:", .. lines])));
    }

    protected override void OnMessage(object message)
    {
        if (message is ProcessStateChanged(var key, var state))
            Note(key, state);
        if (message is PackagesChanged { Before.Uid: var uid, After: null } changed && changed.Index.ForUid(uid).IsEmpty)
            _histories.Remove(uid);
    }

    private static string Duration(TimeSpan time) => $"+{LaunchTimer.Format(time)}";

    private void Note(ProcessKey key, ProcState? state)
    {
        // An isolated uid never comes back, and neither does that of a removed package.
        if (Uids.IsIsolated(key.Uid) ? state is null : Uids.IsApp(key.Uid) && PackagesOf(key.Uid).ForUid(key.Uid).IsEmpty)
        {
            _histories.Remove(key.Uid);
            return;
        }
        if (!_histories.TryGetValue(key.Uid, out var ofUid))
            _histories[key.Uid] = ofUid = [];
        if (!ofUid.TryGetValue(key.Name, out var history))
            ofUid[key.Name] = history = new History();
        history.Enter(state, Clock.Uptime);
    }

    private IEnumerable<string> Lines(ProcessKey key, InstalledPackage? package, History history)
    {
        history.Enter(history.State, Clock.Uptime);
        var version = package is null ? "" : $" / v{package.Info.VersionCode}";
        var now = history.State is { } state ? ConstantName.Of(state) : "not running";
        return
        [
            $"  * {key.Name} / {Uids.Format(key.Uid)}{version}: {now}",
            $"      Starts: {history.Starts}",
            Share("TOTAL", new TimeSpan(history.Times.Values.Sum(time => time.Ticks))),
            .. history.Times.OrderBy(entry => entry.Key).Select(entry => Share(ConstantName.Of(entry.Key), entry.Value)),
        ];
    }

    private string Share(string label, TimeSpan time) =>
        $"      {label}: {Math.Min(100, Math.Round(100.0 * time.Ticks / Math.Max((Clock.Uptime - _since).Ticks, 1)))}% "
        + $"({Duration(time)})";

    private sealed class History
    {
        private TimeSpan _since;

        /// <summary>Null while it does not run.</summary>
        public ProcState? State { get; private set; }

        public int Starts { get; private set; }

        [field: Os.History]
        public Dictionary<ProcState, TimeSpan> Times { get; } = [];

        public void Enter(ProcState? state, TimeSpan now)
        {
            if (State is { } old && now > _since)
                Times[old] = Times.GetValueOrDefault(old) + now - _since;
            Starts += State is null && state is not null ? 1 : 0;
            (State, _since) = (state, now);
        }
    }
}
