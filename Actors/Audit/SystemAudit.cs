using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Audit;

/// <summary>
/// Has each system service check its records, and compares what the services believe of each other. It changes nothing, and
/// its findings count only on a device that has settled.
/// </summary>
internal sealed class SystemAudit(ProcessState process, SystemContext system, bool idle)
{
    private readonly List<string> _faults = [];
    private readonly Dictionary<string, int> _census = [];

    public async Task<AuditReport> RunAsync()
    {
        var rows = (await process.ProxyOf<IProcessTable>(process.Environment.Init).ListAsync()).Value
            .Where(row => row.ParentPid > 1).ToDictionary(row => row.Identity.Pid);
        var packages = await RecordWalk.OnActorAsync(
            system.ActivityManager, thread => ((SystemService)thread.Process.Root!).PackagesByUser);
        IActorRef[] daemons =
            [process.Environment.Init, process.Environment.ServiceManager, system.Links.Storage, system.Links.Forks];
        var actors = system.Names.Select(name => system[name]).Concat(idle ? daemons : []);
        var all = await Task.WhenAll(actors.Select(actor => RecordWalk.OnActorAsync(actor, thread =>
        {
            var rules = new RecordRules(rows, packages, idle);
            var walk = new RecordWalk(rules.Check, idle ? rules.Census : null);
            walk.From(thread.Process.Root!);
            // The audit's own call is the one that may be open.
            if (idle && thread.IsWaiting && !actor.Equals(process.Endpoint))
                rules.Faults.Add($"{actor.Path.Name} still waits for the answer to a call");
            return rules;
        })));
        foreach (var rules in all)
        {
            _faults.AddRange(rules.Faults);
            Count("", rules.Census);
        }

        var processes = all.SelectMany(rules => rules.Processes).ToArray();
        var entries = all.Sum(rules => rules.Entries);
        Compare("init's process table", rows.Keys, "the activity manager", processes.Select(app => app.Pid), pid => $"pid {pid}");
        Compare(
            "the services and providers", all.SelectMany(rules => rules.Connections),
            "the priorities", all.SelectMany(rules => rules.Links), link => $"{link}");
        // system_server has an entry, but no record.
        if (((ActorRefWithCell)system.ActivityManager).Children.Count() is var records && records != entries - 1)
            _faults.Add($"the activity manager has {records} ProcessRecord actors for {entries - 1} processes");
        if (idle)
        {
            _census["timers"] = process.Kernel.Clock.AlarmCount;
            await CompareWithAppsAsync(processes, all.SelectMany(rules => rules.Components).ToLookup(c => c.Host, c => c.Line));
        }

        return new AuditReport([.. _faults.Order(StringComparer.Ordinal)], _census.ToImmutableDictionary());
    }

    private async Task CompareWithAppsAsync(AppProcess[] processes, ILookup<AppProcess, string> components)
    {
        foreach (var app in processes)
        {
            var holdings = (await process.ProxyOf<IProcessControl>(app.Thread).DescribeHoldingsAsync()).Value;
            Compare("the system", components[app], $"{app}", holdings.Components, line => line);
            if (holdings.IsWaiting)
                _faults.Add($"the main looper of {app} still waits");
            Count($"{app.Key.Name}: ", holdings.Census);
        }
    }

    private void Count(string prefix, IEnumerable<KeyValuePair<string, int>> counts)
    {
        foreach (var (name, count) in counts)
            _census[prefix + name] = _census.GetValueOrDefault(prefix + name) + count;
    }

    private void Compare<T>(string first, IEnumerable<T> ofFirst, string second, IEnumerable<T> ofSecond, Func<T, string> name)
        where T : notnull
    {
        var surplus = ofFirst.CountBy(item => item).ToDictionary();
        foreach (var item in ofSecond)
            surplus[item] = surplus.GetValueOrDefault(item) - 1;
        foreach (var (item, count) in surplus.Where(pair => pair.Value != 0))
            _faults.Add($"{name(item)} is known to {(count > 0 ? first : second)}, but not to {(count > 0 ? second : first)}");
    }
}
