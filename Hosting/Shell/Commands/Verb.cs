using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Users;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>One form of a device command, such as <c>am start</c>.</summary>
/// <param name="Words">The words that select it.</param>
/// <param name="Arguments">What may follow them, for <c>help</c>.</param>
/// <param name="Summary">What it does, in one line.</param>
/// <param name="Run">The work. It runs on the shell's actor, so it must not block or wait for the device to settle.</param>
internal sealed record Verb(string Words, string Arguments, string Summary, Func<Call, Task> Run)
{
    /// <summary>
    /// Runs outside the device instead, where it may read files, wait, and make steps with <see cref="Call.StepAsync"/>.
    /// </summary>
    public bool OnHost { get; init; }
}

/// <summary>One run of a verb. Its output is buffered, so that a slow reader never holds up the shell's actor.</summary>
internal sealed class Call(VerbRunner runner, Verb verb, IEnumerable<string> arguments, CommandContext context)
{
    private readonly List<(bool IsError, string Text)> _printed = [];

    public Verb Verb => verb;

    public ArgumentReader Args { get; } = new(arguments);

    public CommandContext Context => context;

    public AndroidDevice Device => runner.Device;

    public ShellProcess Shell => runner.Device.Shell;

    public ShellOptions Options => runner.Options;

    /// <inheritdoc cref="VerbRunner.Waiting"/>
    public string[] OthersWaiting => runner.Waiting;

    public int ExitCode { get; set; }

    /// <summary>The user that its calls are for. With null, a service takes the current user, or all if Android does.</summary>
    public int? User { get; set; } = UserVerbs.DefaultUser(verb.Words);

    public async Task<T> ServiceAsync<T>() where T : class => BinderProxy.ForUser(await Shell.ServiceAsync<T>(), () => User);

    /// <summary>For a verb on the host: runs work on the shell's actor, and lets the device settle.</summary>
    public Task StepAsync(Func<Call, Task> work) => runner.StepAsync(this, work);

    /// <summary>For a verb on the host: lets time pass, which on the virtual clock it does at once.</summary>
    public async Task SleepAsync(TimeSpan duration)
    {
        var cancellation = context.Cancellation;
        await (Device.HasVirtualClock ? Device.AdvanceAsync(duration, cancellation) : Task.Delay(duration, cancellation))
            .ConfigureAwait(false);
        if (!Device.HasVirtualClock)
            await runner.SettleAsync(cancellation).ConfigureAwait(false);
    }

    public void Print(string line) => Write(line + "\n");

    public void Print(IEnumerable<string> lines) => Write(string.Concat(lines.Select(line => line + "\n")));

    public void Warn(string line) => Write(line + "\n", isError: true);

    public void Write(string text, bool isError = false)
    {
        lock (_printed)
            _printed.Add((isError, text));
    }

    /// <summary>An error that names the verb.</summary>
    public ShellException Error(string message, int exitCode = 1) => new($"{verb.Words}: {message}", exitCode);

    /// <summary>The last argument.</summary>
    public string Only(string what)
    {
        if (Args.NextOption() is { } option)
            throw Args.UnknownOption(option);
        var argument = Args.NextRequired(what);
        Args.End();
        return argument;
    }

    /// <summary>The remaining arguments as an intent.</summary>
    public Intent ReadIntent(Func<string, bool>? option = null)
    {
        var intent = IntentArguments.Parse(Args, name => name == "--user" ? ReadUser() : option?.Invoke(name) == true);
        Args.End();
        return intent;
    }

    /// <summary>The value of <c>--user</c>. Always true, so that it can stand in an option handler.</summary>
    public bool ReadUser() => (User = Args.NextRequired("USER") switch
    {
        "current" or "cur" => UserIds.Current,
        "all" => UserIds.All,
        var text when int.TryParse(text, out var user) && user >= UserIds.Current => user,
        var text => throw Error($"Bad user number: {text}"),
    }) is not null;

    public TimeSpan ReadDuration() =>
        Args.NextRequired("DURATION") is var text && Durations.Parse(text) is { } duration
            ? duration
            : throw Error($"'{text}' is not {Durations.Form}");

    public ComponentName ReadComponent() =>
        Args.NextRequired("COMPONENT") is var text && ComponentName.Unflatten(text) is { } name
            ? name
            : throw Error($"Bad component name: {text}");

    /// <summary>Passes on what has been printed so far.</summary>
    public async Task FlushAsync(CommandContext to)
    {
        (bool IsError, string Text)[] printed;
        lock (_printed)
        {
            printed = [.. _printed];
            _printed.Clear();
        }
        foreach (var (isError, text) in printed)
            await (isError ? to.Err : to.Out).WriteAsync(text).ConfigureAwait(false);
    }
}
