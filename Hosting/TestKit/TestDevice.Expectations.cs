using AndroidActors.Hosting.Shell.Commands;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;

namespace AndroidActors.Hosting.TestKit;

// What a test reads from the device. None of it is a step, and no probe sees it.
public sealed partial class TestDevice
{
    private const string NoScreen = "(no activity is resumed, or its main looper is busy)";

    /// <summary>The crash log: an entry for each uncaught exception so far.</summary>
    public IReadOnlyList<string> Crashes => _flow.Crashes;

    /// <summary>What the resumed activity shows.</summary>
    public async Task<string> ScreenAsync() =>
        await DrawAsync() ?? throw await FailureAsync("There is no screen: no activity is resumed, or its main looper is busy.");

    /// <summary>The tasks other than Home's, top first: <c>[Editor NoteList] [Other]</c>, or <c>none</c>.</summary>
    public async Task<string> StacksAsync() => StackPattern.Parse("none").Describe(await TasksAsync());

    /// <summary>Whether a process with this name runs.</summary>
    public async Task<bool> IsRunningAsync(string process) => await LookAsync(shell => FindAsync(shell, process)) is not null;

    /// <summary>Expects the resumed activity to show this text somewhere.</summary>
    public async Task ExpectScreenAsync(string text)
    {
        if (!(await ScreenAsync()).Contains(text, StringComparison.Ordinal))
            throw await FailureAsync($"Expected the screen to show '{text}'.");
    }

    /// <summary>Expects the back stacks, top first, as the shell's <c>expect tasks</c> takes them.</summary>
    /// <param name="stacks">Such as <c>[Editor NoteList]</c>, <c>[home] [Editor:STOPPED NoteList]</c> or <c>none</c>.</param>
    public async Task ExpectStacksAsync(string stacks)
    {
        var (pattern, tasks) = (StackPattern.Parse(stacks), await TasksAsync());
        if (pattern.Difference(tasks) is { } difference)
            throw await FailureAsync($"Expected the stacks {pattern}, but they are {pattern.Describe(tasks)}: {difference}.");
    }

    /// <summary>The stacks, the screen, the crashes and the apps' latest messages, as a failure prints them.</summary>
    public Task<string> ReportAsync() => ReportAsync([]);

    internal static string Section(string title, IEnumerable<string> lines) =>
        $"{title}:\n{string.Concat(lines.SelectMany(line => line.Split('\n')).Select(line => $"  {line}".TrimEnd() + "\n"))}";

    internal async Task<TaskView[]> TasksAsync() => await LookAsync<TaskView[]>(async shell =>
        [.. (await (await shell.ServiceAsync<IActivityTaskShell>()).GetTasksAsync()).Value]) ?? [];

    internal Task<string?> DrawAsync() => LookAsync<string>(async shell =>
    {
        var (app, token) = await ResumedAsync(shell);
        return await app.PerformAsync(token, new AppCommand.Draw());
    });

    /// <summary>What the user has before them.</summary>
    internal async Task<string> ViewAsync() => $"{await StacksAsync()}\n{await DrawAsync() ?? NoScreen}";

    private async Task<string> ReportAsync(IReadOnlyList<string> expectedFlow) =>
        Section("Stacks", [StackPattern.Parse("[home] [Any:RESUMED]").Describe(await TasksAsync())])
        + Section("Screen", [await DrawAsync() ?? NoScreen])
        + (Crashes.Count > 0 ? Section("Crashes", Crashes) : "")
        + Section("Messages", _flow.Describe(expectedFlow));

    private async Task<ExpectationException> FailureAsync(string summary) => new(summary, await ReportAsync());
}
