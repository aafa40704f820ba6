using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Inspector.Live;
using AndroidActors.Hosting.Shell.Commands;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Inspector.Sessions;

/// <summary>Notes each action of the pages, with <c>expect</c> lines for what it changed. One device has one session.</summary>
internal sealed class SessionRecorder(AndroidDevice device)
{
    public const int MaxSteps = 2000;

    /// <summary>With more, only the top activity is expected, so that a line stays readable.</summary>
    private const int MaxActivities = 16;
    private const int MaxProcesses = 4;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private ImmutableList<SessionStep> _steps = [];
    private TimeSpan? _lastEnded;

    public ImmutableList<SessionStep> Steps => _steps;

    /// <summary>Runs an action, and returns its exit code.</summary>
    public async Task<int> RecordAsync(ScriptLine action, Func<Task<int>> run)
    {
        var (before, began) = (await ObserveAsync(), device.Uptime);
        var exitCode = await run();
        ImmutableArray<ScriptLine> lines = exitCode == 0
            ? [action, .. Expectations(before, await ObserveAsync()).Select(text => new ScriptLine(text))]
            : [action with { LeftOut = $"This ended with exit code {exitCode}:" }];
        lock (_gate)
        {
            if (_steps.Count < MaxSteps)
                _steps = _steps.Add(new SessionStep(began - (_lastEnded ?? began), lines));
            _lastEnded = device.Uptime;
        }
        return exitCode;
    }

    private static IEnumerable<string> Expectations(Observed? before, Observed? after)
    {
        if (before is null || after is null)
            yield break;
        if (after.Tasks is { } tasks && tasks != before.Tasks)
            yield return tasks;
        foreach (var name in after.Processes.SymmetricExcept(before.Processes).Take(MaxProcesses))
            yield return $"expect process {ScriptLine.Quote(name)} {(after.Processes.Contains(name) ? "running" : "dead")}";
    }

    private static string? ExpectTasks(ImmutableArray<TaskView> tasks)
    {
        if (tasks.Sum(task => task.Activities.Length) <= MaxActivities)
            return $"expect tasks {ScriptLine.Quote(StackPattern.Exactly(tasks))}";
        return tasks[0].Activities is [var top, ..]
            ? $"expect top {ScriptLine.Quote($"{top.Component}:{TaskVerbs.StateName(top.State)}")}"
            : null;
    }

    /// <summary>Null while the runtime is down or hangs.</summary>
    private async Task<Observed?> ObserveAsync()
    {
        try
        {
            return await device.Shell.RunAsync(async shell =>
            {
                var tasks = (await (await shell.ServiceAsync<IActivityTaskShell>()).GetTasksAsync()).Value;
                var apps = (await shell.Processes.ListAsync()).Value.Where(row => Uids.IsApp(row.Identity.Uid));
                var names = apps.Select(row => row.Identity.Name).ToImmutableSortedSet(StringComparer.Ordinal);
                return new Observed(ExpectTasks(tasks), names);
            }).WaitAsync(Patience);
        }
        catch (Exception failure) when (DeviceFailure.Is(failure))
        {
            return null;
        }
    }

    private sealed record Observed(string? Tasks, ImmutableSortedSet<string> Processes);
}
