using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>Every device command. Verbs that begin with the same word make one command.</summary>
internal static class VerbTable
{
    public static ImmutableArray<Verb> All { get; } =
    [
        .. AlarmVerbs.Verbs,
        .. AmStart.Verbs,
        .. AppOpsVerbs.Verbs,
        .. AppVerbs.Verbs,
        .. AuditVerbs.Verbs,
        .. BatteryVerbs.Verbs,
        .. BootVerbs.Verbs,
        .. BroadcastVerbs.Verbs,
        .. ChooserVerbs.Verbs,
        .. ClockVerbs.Verbs,
        .. ConfigVerbs.Verbs,
        .. ContentVerbs.Verbs,
        .. DeviceIdleVerbs.Verbs,
        .. DeviceServiceVerbs.Verbs,
        .. DisplayVerbs.Verbs,
        .. EnabledVerbs.Verbs,
        .. ExpectVerbs.Verbs,
        .. FaultVerbs.Verbs,
        .. FirewallVerbs.Verbs,
        .. InputVerbs.Verbs,
        .. InstallVerbs.Verbs,
        .. Logcat.Verbs,
        .. MemoryVerbs.Verbs,
        .. Monkey.Verbs,
        .. NodeVerbs.Verbs,
        .. NotificationVerbs.Verbs,
        .. PackageVerbs.Verbs,
        .. PendingIntentVerbs.Verbs,
        .. PermissionVerbs.Verbs,
        .. PowerVerbs.Verbs,
        .. ProcessVerbs.Verbs,
        .. PropertyVerbs.Verbs,
        .. ResolveVerbs.Verbs,
        .. ServiceManagerVerbs.Verbs,
        .. ServiceVerbs.Verbs,
        .. SettingsVerbs.Verbs,
        .. TaskVerbs.Verbs,
        .. ToolboxVerbs.Verbs,
        .. UsageVerbs.Verbs,
        .. TraceVerbs.Verbs,
        .. UserVerbs.Verbs,
    ];

    /// <summary>Other names that Android has for the same commands.</summary>
    private static readonly ImmutableArray<(string Words, string Command)> Aliases =
    [
        ("cmd activity", "am"), ("cmd package", "pm"), ("cmd appops", "appops"),
        ("dumpsys battery", "cmd battery"), ("dumpsys deviceidle", "cmd deviceidle"),
    ];

    private static readonly ImmutableArray<Verb> WithAliases =
    [
        .. All,
        .. Aliases.SelectMany(alias => All.Where(verb => verb.Words.StartsWith(alias.Command + " ", StringComparison.Ordinal))
            .Select(verb => verb with { Words = alias.Words + verb.Words[alias.Command.Length..] })),
    ];

    public static IEnumerable<ShellCommand> Commands(VerbRunner runner) =>
        WithAliases.GroupBy(verb => verb.Words.Split(' ')[0]).Select(group => Command(runner, group.Key, [.. group]));

    private static ShellCommand Command(VerbRunner runner, string name, Verb[] verbs)
    {
        var usage = string.Join(
            "\n       ", verbs.Select(verb => $"{verb.Words} {verb.Arguments}".TrimEnd() + $"\n           {verb.Summary}"));
        if (usage.Contains("INTENT", StringComparison.Ordinal))
            usage += "\n" + IntentArguments.Usage;
        var seconds = string.Join(", ", verbs.Select(verb => verb.Words.Split(' '))
            .Where(words => words.Length > 1).Select(words => words[1]).Distinct());
        var summary = Array.Find(verbs, verb => verb.Words == name)?.Summary ?? (verbs.Length == 1 ? verbs[0].Summary : seconds);
        return new ShellCommand(name, summary, usage, context =>
        {
            string[] given = [name, .. context.Arguments];
            var (verb, words) = verbs.Select(verb => (verb, words: verb.Words.Split(' ')))
                .Where(entry => given.AsSpan().StartsWith(entry.words))
                .OrderByDescending(entry => entry.words.Length).FirstOrDefault();
            return verb is not null
                ? runner.RunAsync(verb, given.Skip(words.Length), context)
                : throw new ShellException(
                    (given.Length == 1
                        ? $"{name}: a command is needed."
                        : $"Unknown command: {string.Join(' ', given.Take(3))}. It is mistyped or not modelled.")
                    + $" 'help {name}' lists what there is: {seconds}", 255);
        });
    }
}
