using AndroidActors.Actors.Processes.Dumps;
using AndroidActors.Actors.Processes.Memory;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

// What the shell asks about processes, and does to them.
internal sealed partial class ActivityManagerService : IProcessShell
{
    public Task<Blob<string>> ExplainProcessAsync(string process) =>
        Task.FromResult(new Blob<string>(Labels.Text(_explainer.Explain(process, Named(process), Clock.Uptime))));

    public Task<Blob<ProcessOverview>> GetOverviewAsync() => Task.FromResult(new Blob<ProcessOverview>(new(
        [
            .. from entry in _processes.All
               let node = _processes.Priorities.NodeOf(entry)
               where node is not null
               let links = node.Hosts.OrderBy(edge => edge.Number).Select(edge => edge.Link)
               let priority = _processes.Priorities.Of(entry)
               select new ProcessView(entry.Key, entry.Pid, priority.Adj, priority.State, priority.Type, [.. links])
               {
                   NotResponding = _errors.NotResponding.GetValueOrDefault(entry),
               },
        ],
        new MemoryView(_memory.Total, _memory.Reserved, _memory.Apps, _memory.Pressure, $"{_memory.Factor}"))));

    public Task CrashAsync(string packageOrPid)
    {
        EnforceShellOrSystem("crashApplication()", "FORCE_STOP_PACKAGES");
        var entry = Named(packageOrPid).Concat(ForCallingUsers(packageOrPid).SelectMany(_processes.Of))
            .Where(entry => CallingUsers.Contains(Uids.User(entry.Key.Uid)))
            .FirstOrDefault(entry => entry.Process is not null)
            ?? throw new ArgumentException($"no process of '{packageOrPid}' is running");
        if (entry.Key == ProcessKey.System)
            throw new ArgumentException($"'{packageOrPid}' runs in system_server, which does not crash itself. Use 'kill'");
        ProxyOf<IProcessControl>(entry.Process!.Thread).InduceCrash("shell-induced crash");
        return Task.CompletedTask;
    }

    public Task KillAllBackgroundAsync()
    {
        EnforceShellOrSystem("killAllBackgroundProcesses()", "KILL_BACKGROUND_PROCESSES");
        KillFrom(OomAdj.CachedMin, _processes.All, "kill all background");
        return Task.CompletedTask;
    }

    public Task MakeUidIdleAsync(string package)
    {
        EnforceShellOrSystem("makePackageIdle()", "FORCE_STOP_PACKAGES");
        if (ForCallingUsers(package) is not [_, ..] installed)
            throw new ArgumentException($"Unknown package name {package}");
        Array.ForEach(installed, each => _uids.MakeIdle(each.Uid));
        return Task.CompletedTask;
    }

    public Task SendTrimMemoryAsync(string process, TrimMemoryLevel level)
    {
        EnforceShellOrSystem("setProcessMemoryTrimLevel()", "SET_DEBUG_APP");
        var entry = Array.Find(Named(process), entry => entry.Process is not null
            && (Uids.User(entry.Key.Uid) == CallingUser || $"{entry.Pid}" == process));
        _trimmer.Force(entry ?? throw new ArgumentException($"Unknown process: {process}"), level);
        return Task.CompletedTask;
    }

    public Task<string[]> DescribeMemoryAsync() => Task.FromResult(MemoryDump.Summary(_memory));

    public Task<Blob<string>> DumpMemoryAsync(string? process) => Task.FromResult(new Blob<string>(
        process is null ? MemoryDump.MemInfo(_memory, _processes, null)
        : Named(process) is [_, ..] chosen ? MemoryDump.MemInfo(_memory, _processes, chosen)
        : $"No process found for: {process}\n"));

    public Task<Blob<string>> SetPressureAsync(long size) => ChangeMemory(() => _memory.Pressure = size <= _memory.Total
        ? size
        : throw new ArgumentException($"the device has only {MemoryModel.Text(_memory.Total)} in all"));

    public Task<Blob<string>> LeaveFreeAsync(long size) => _memory.Free + _memory.Pressure is var free && size <= free
        ? SetPressureAsync(free - size)
        : throw new ArgumentException($"only {MemoryModel.Text(Math.Max(free, 0))} is free with no pressure at all");

    public Task<Blob<string>> SetProcessSizeAsync(string process, long? size) => ChangeMemory(() =>
    {
        if (process == ProcessKey.System.Name)
            throw new ArgumentException("system_server is part of the setting android.memory.system");
        if (!Packages.Packages.Any(
            package => package.Info.ProcessName == process || package.Info.Components.Any(c => c.ProcessName == process))
            && !_processes.All.Any(entry => entry.Key.Name == process))
        {
            throw new ArgumentException($"no installed app has a process named '{process}'");
        }
        _memory.SetOwnSize(process, size);
        Array.ForEach(Named(process), _memory.Weigh);
    });

    public Task<string[]> ListNotRespondingAsync() =>
        Task.FromResult<string[]>([.. _errors.NotResponding.Select(anr => $"{anr.Key.Key.Name} isn't responding: {anr.Value}")]);

    public Task AnswerAnrAsync(string? process, bool close)
    {
        EnforceShellOrSystem("answering the ANR dialog", "INJECT_EVENTS");
        var entry = _errors.NotResponding.Keys.LastOrDefault(entry => process is null || IsNamed(entry, process))
            ?? throw new InvalidOperationException($"no ANR dialog is showing{(process is null ? "" : $" for {process}")}");
        if (close)
            _errors.Close(entry);
        else
            _errors.Dismiss(entry);
        return Task.CompletedTask;
    }

    private static bool IsNamed(ProcessEntry entry, string nameOrPid) =>
        entry.Key.Name == nameOrPid || $"{entry.Pid}" == nameOrPid
            || (entry.Key == ProcessKey.System && nameOrPid == "system_server");

    private ProcessEntry[] Named(string nameOrPid) => [.. _processes.All.Where(entry => IsNamed(entry, nameOrPid))];

    private Task<Blob<string>> ChangeMemory(Action change)
    {
        EnforceShellOrSystem("changing the memory model", "SET_PROCESS_LIMIT");
        change();
        var lines = _killer.Report = [];
        _processes.Review();
        Review();
        _killer.Report = null;
        lines.Add($"{MemoryModel.Text(Math.Max(_memory.Free, 0))} free (status {_memory.Factor.ToString().ToLowerInvariant()})");
        return Task.FromResult(new Blob<string>(Labels.Text(lines)));
    }
}
