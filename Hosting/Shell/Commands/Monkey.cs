using System.Security;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>monkey</c>: launches an app, and then sends seeded random system events until one of them breaks it.</summary>
internal sealed class Monkey(Call call, MonkeyOptions options)
{
    private const string Main = "android.intent.action.MAIN";
    private const int KeyA = 29;

    private static readonly ImmutableDictionary<MonkeyEvent, ImmutableArray<(int Code, string Name)>> Keys =
        new Dictionary<MonkeyEvent, ImmutableArray<(int, string)>>
        {
            [MonkeyEvent.SysKeys] =
                [(InputEvent.Home, "HOME"), (InputEvent.Back, "BACK"), (24, "VOLUME_UP"), (25, "VOLUME_DOWN")],
            [MonkeyEvent.Nav] = [(19, "DPAD_UP"), (20, "DPAD_DOWN"), (21, "DPAD_LEFT"), (22, "DPAD_RIGHT")],
            [MonkeyEvent.MajorNav] = [(82, "MENU"), (23, "DPAD_CENTER")],
            [MonkeyEvent.AnyEvent] = [.. Enumerable.Range(0, 26).Select(i => (KeyA + i, $"{(char)('A' + i)}"))],
        }.ToImmutableDictionary();

    private readonly Random _random = new(options.Seed.GetHashCode());
    private readonly List<ComponentName> _apps = [];
    private long _logPosition;
    private bool? _wasLandscape;
    private bool _aborted;

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("monkey", "[-p PACKAGE]... [-c CATEGORY]... [-s SEED] [-v] [--throttle MS] [--pct-KIND N] "
            + "[--ignore-crashes] [--ignore-timeouts] COUNT",
            "Launches an app and sends random events. KIND is syskeys, appswitch, rotation, nav, majornav or anyevent",
            call => new Monkey(call, new MonkeyOptions(call)).RunAsync()) { OnHost = true },
    ];

    private async Task RunAsync()
    {
        Say($":Monkey: seed={options.Seed} count={options.Count}");
        options.Packages.ForEach(package => Say($":AllowPackage: {package}"));
        options.Categories.ForEach(category => Say($":IncludeCategory: {category}"));
        await call.StepAsync(_ => FindAppsAsync());
        if (_apps.Count == 0)
        {
            call.Print("** No activities found to run, monkey aborted.");
            throw new ShellException("", 252);
        }
        var sent = 0;
        for (; sent < options.Count && !_aborted; sent++)
        {
            call.Context.Cancellation.ThrowIfCancellationRequested();
            var (kind, pick) = (sent == 0 ? MonkeyEvent.AppSwitch : NextKind(), _random.Next());
            await call.StepAsync(_ => SendAsync(kind, pick));
            if (options.Throttle > TimeSpan.Zero)
                await call.SleepAsync(options.Throttle);
            await call.StepAsync(_ => WatchAsync());
            await call.FlushAsync(call.Context);
        }
        if (_wasLandscape is { } landscape)
            await call.StepAsync(_ => RotateAsync(landscape));
        Finish(sent);
    }

    /// <summary>Android's exit code is the number of the fatal event. It never wraps to 0 here.</summary>
    private void Finish(int sent)
    {
        if (_aborted)
            call.Print("** Monkey aborted due to error.");
        call.Print($"Events injected: {sent}");
        if (!_aborted)
        {
            Say("// Monkey finished");
            return;
        }
        call.Warn($"** System appears to have crashed at event {sent} of {options.Count} using seed {options.Seed}");
        call.ExitCode = Math.Max(1, sent % 256);
    }

    private MonkeyEvent NextKind()
    {
        var (point, kind) = (_random.NextDouble() * 100, 0);
        while (kind < options.Shares.Length - 1 && (point -= options.Shares[kind]) >= 0)
            kind++;
        return (MonkeyEvent)kind;
    }

    private async Task FindAppsAsync()
    {
        var packages = await call.ServiceAsync<IPackageManager>();
        foreach (var category in options.Categories)
        {
            var intent = new Intent { Action = Main, Categories = [category] };
            var found = (await packages.QueryAsync(ComponentKind.Activity, intent, false)).Value;
            _apps.AddRange(found.Select(match => match.Component.Name)
                .Where(name => options.Packages.Count == 0 || options.Packages.Contains(name.Package)));
        }
        _logPosition = (await call.Shell.Logd.ReadPageAsync([], 0, wait: false)).End;
    }

    private Task SendAsync(MonkeyEvent kind, int pick)
    {
        if (kind == MonkeyEvent.AppSwitch)
            return SwitchAsync(_apps[pick % _apps.Count]);
        if (kind == MonkeyEvent.Rotation)
        {
            Say($":Sending rotation degree={pick % 2}, persist=false");
            return RotateAsync(pick % 2 == 1);
        }
        var (code, name) = Keys[kind][pick % Keys[kind].Length];
        Say($":Sending Key (ACTION_DOWN): {code}    // KEYCODE_{name}");
        return InputVerbs.InjectAsync(call, new InputEvent(code));
    }

    /// <summary>As on Android, the intent has LAUNCHER whichever category found the activity.</summary>
    private async Task SwitchAsync(ComponentName activity)
    {
        const string Launcher = "android.intent.category.LAUNCHER";
        const IntentFlags Flags = IntentFlags.ActivityNewTask | IntentFlags.ActivityResetTaskIfNeeded;
        Say($":Switch: #Intent;action={Main};category={Launcher};launchFlags=0x{(int)Flags:x};component={activity};end");
        try
        {
            var intent = new Intent { Action = Main, Categories = [Launcher], Component = activity, Flags = Flags };
            await (await call.ServiceAsync<IActivityTaskManager>()).StartActivityAsync(new StartRequest(intent));
        }
        catch (SecurityException refusal)
        {
            call.Warn($"** Permissions error starting activity {activity}: {refusal.Message}");
            _aborted |= !options.IgnoreSecurityExceptions;
        }
    }

    private async Task RotateAsync(bool landscape)
    {
        var tasks = await call.ServiceAsync<IActivityTaskShell>();
        var current = (await tasks.GetConfigurationsAsync())[0];
        _wasLandscape ??= current.Landscape;
        await tasks.UpdateConfigurationAsync(current with { Landscape = landscape });
    }

    /// <summary>Crashes and ANRs are read from the event log. Both events name the process third.</summary>
    private async Task WatchAsync()
    {
        var page = await call.Shell.Logd.ReadAsync([LogBuffer.Events], _logPosition);
        _logPosition = page.Next;
        foreach (var entry in page.Entries.Where(entry => entry.Tag is "am_crash" or "am_anr"))
        {
            var (fields, crashed) = (entry.Text.Trim('[', ']').Split(','), entry.Tag == "am_crash");
            call.Warn(crashed
                ? $"// CRASH: {fields[2]} (pid {fields[0]})\n// Short Msg: {fields[4]}"
                : $"// NOT RESPONDING: {fields[2]} (pid {fields[1]})");
            _aborted |= crashed ? !options.IgnoreCrashes : !options.IgnoreTimeouts;
        }
    }

    private void Say(string line)
    {
        if (options.Verbose)
            call.Print(line);
    }
}
