using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>expect</c>: silent when it holds. Otherwise it prints the difference and its reasons, and exits with 1.</summary>
internal static class ExpectVerbs
{
    /// <summary>Tells a mistake in the script from an expectation that does not hold.</summary>
    private const int BadUsage = 255;

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("expect top", "NAME[:STATE]|home", "Asserts the top activity, RESUMED unless a state is given", TopAsync),
        new("expect tasks", "'[NAME[:STATE]...]...'|none", "Asserts the back stacks, top first. [home] is optional", TasksAsync),
        new("expect resolve", "NAME[,NAME...]|chooser|none [--exported] [--service|--receiver] INTENT",
            "Asserts what a start would reach; with several names, what the chooser offers or who receives", ResolveAsync),
        new("expect process", "NAME running|dead", "Asserts whether a process with that name exists", ProcessAsync),
    ];

    private static async Task TopAsync(Call call)
    {
        var (name, given) = Read(call, () => StackPattern.Split(call.Only("NAME")));
        var state = given ?? ActivityState.Resumed;
        var tasks = await GetTasksAsync(call);
        var top = tasks.FirstOrDefault()?.Activities[0];
        if (top?.State == state && (name == StackPattern.Home ? tasks[0].IsHome : StackPattern.Names(name, top.Component)))
            return;
        var actual = top is null ? "none" : $"{top.Component}:{TaskVerbs.StateName(top.State)}";
        var expected = $"{name}:{TaskVerbs.StateName(state)}";
        Fail(call, "another activity or state", expected, actual, await TaskVerbs.ReasonsAsync(call));
    }

    private static async Task TasksAsync(Call call)
    {
        var text = string.Join(' ', [call.Args.NextRequired("TASKS"), .. call.Args.Rest()]);
        var pattern = Read(call, () => StackPattern.Parse(text));
        var tasks = await GetTasksAsync(call);
        if (pattern.Difference(tasks) is { } difference)
            Fail(call, difference, $"{pattern}", pattern.Describe(tasks), await TaskVerbs.ReasonsAsync(call));
    }

    private static async Task ResolveAsync(Call call)
    {
        var (wanted, mustBeExported) = (call.Args.NextRequired("NAME, chooser or none"), false);
        if (wanted.StartsWith('-'))
            throw call.Error("the expected NAME, chooser or none comes before the intent", BadUsage);
        var (kind, intent) = ResolveVerbs.ReadQuery(call, option => option == "--exported" && (mustBeExported = true));
        var packages = await call.ServiceAsync<IPackageManager>();
        var isActivity = kind == ComponentKind.Activity;
        intent = isActivity ? await ContentVerbs.WithResolvedTypeAsync(call, intent) : intent;
        var matches = (await packages.QueryAsync(kind, intent, defaultOnly: isActivity)).Value;
        var best = isActivity ? await packages.ResolveActivityAsync(intent, defaultOnly: true) : matches.FirstOrDefault();
        var asks = best?.Component.Name == SystemPackages.Resolver.Name;
        var reached = matches.Select(match => match.Component)
            .Where(component => asks || kind == ComponentKind.Receiver || component.Name == best?.Component.Name).ToList();

        var names = wanted == "none" ? [] : wanted.Split(',');
        var holds = wanted == "chooser" ? asks : names.Length == reached.Count
            && names.All(name => reached.Exists(component => StackPattern.Names(name, component.Name)))
            && reached.TrueForAll(component => names.Any(name => StackPattern.Names(name, component.Name)));
        var closed = mustBeExported ? reached.Find(component => !component.Exported) : null;
        if (holds && closed is null)
            return;
        var actual = (asks ? "chooser with " : "")
            + string.Join(',', reached.Select(each => $"{each.Name}").DefaultIfEmpty("none"));
        var difference = holds ? $"{closed!.Name} is not exported" : "the intent leads elsewhere";
        Fail(call, difference, wanted, actual, await packages.ExplainAsync(kind, intent));
    }

    private static async Task ProcessAsync(Call call)
    {
        var (name, wanted) = (call.Args.NextRequired("NAME"), call.Only("running or dead"));
        if (wanted is not ("running" or "dead"))
            throw call.Error($"'{wanted}' is neither running nor dead", BadUsage);
        var row = (await call.Shell.Processes.ListAsync()).Value.FirstOrDefault(row => row.Identity.Name == name);
        if (wanted != (row is null ? "dead" : "running"))
            Fail(call, $"{name} is not {wanted}", wanted, row is null ? "dead" : $"running, pid {row.Identity.Pid}", []);
    }

    private static async Task<ImmutableArray<TaskView>> GetTasksAsync(Call call) =>
        (await (await call.ServiceAsync<IActivityTaskShell>()).GetTasksAsync()).Value;

    private static T Read<T>(Call call, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ArgumentException mistake)
        {
            throw call.Error(mistake.Message, BadUsage);
        }
    }

    private static void Fail(Call call, string difference, string expected, string actual, IEnumerable<string> reasons)
    {
        call.Warn($"{call.Verb.Words}: {difference}\n  expected: {expected}\n  actual:   {actual}");
        foreach (var (i, reason) in reasons.Index())
            call.Warn($"{(i == 0 ? "  why:" : ""),-12}{reason}");
        call.ExitCode = 1;
    }
}
