using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Users;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>app</c>: has the resumed activity act, as its own code would.</summary>
internal static class AppVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        Of("start", "[--for-result N] [--finish] INTENT", "The resumed activity calls startActivity", Start),
        Of("finish", "[--result N]", "It finishes; RESULT_OK is -1",
            call => new AppCommand.Finish(call.Args.Take("--result") ? call.Args.NextInt("N") : null)),
        Of("finish-affinity", "", "It calls finishAffinity", _ => new AppCommand.FinishAffinity()),
        Of("recreate", "", "It calls recreate", _ => new AppCommand.Recreate()),
        Of("block", "DURATION", "Its main looper is busy for that long. Returns at once",
            call => new AppCommand.Block(call.ReadDuration())),
        Of("throw", "", "Its main looper throws", _ => new AppCommand.Throw()),
        Of("screen", "", "Prints what it shows", _ => new AppCommand.Draw()),
        Of("click", "TARGET", "Clicks something that it shows", call => new AppCommand.Click(call.Args.NextRequired("TARGET"))),
        new("app set", "COMPONENT KEY VALUE", "Sets a stand-in's behaviour. An unknown key lists the known ones", SetAsync),
    ];

    /// <summary>A verb that has the resumed activity perform the command that its arguments describe.</summary>
    public static Verb Of(string word, string arguments, string summary, Func<Call, AppCommand> read) =>
        new($"app {word}", arguments, summary, call =>
        {
            var command = read(call);
            call.Args.End();
            if (call.User is not (null or UserIds.Current or UserIds.System))
                throw call.Error("--user is not modelled here: an app acts for its own user");
            return PerformAsync(call, command);
        });

    public static async Task PerformAsync(Call call, AppCommand command)
    {
        var top = await (await call.ServiceAsync<IActivityTaskShell>()).GetTopActivityAsync();
        if (top is not { State: ActivityState.Resumed, Process: { } process })
        {
            var instead = top is null ? "" : $": {top.Component} is on top, and {TaskVerbs.StateName(top.State)}";
            throw call.Error($"no activity is resumed{instead}");
        }
        var app = call.Shell.Process.ProxyOf<IApplicationThread>(process.Thread);
        try
        {
            if (await app.PerformAsync(top.Token, command) is { Length: > 0 } output)
                call.Print(output);
        }
        catch (DeadObjectException)
        {
            throw call.Error($"{top.Component} {await DescribeDeathAsync(call, process.Pid)}");
        }
    }

    private static async Task<string> DescribeDeathAsync(Call call, int pid)
    {
        var crashes = await call.Shell.Logd.ReadAsync([LogBuffer.Crash], 0);
        // The exception follows the lines that name the thread and the process.
        return crashes.Entries.LastOrDefault(entry => entry.Pid == pid)?.Text.Split('\n') is [_, _, var exception, ..]
            ? $"crashed: {exception}\n'logcat -d -b crash' has the stack trace."
            : "lost its process before it was done.";
    }

    private static AppCommand.Start Start(Call call)
    {
        var (requestCode, finish) = (-1, false);
        var intent = call.ReadIntent(option => option switch
        {
            "--for-result" => (requestCode = call.Args.NextInt("N")) >= 0
                ? true
                : throw call.Error("a request code cannot be negative"),
            "--finish" => finish = true,
            _ => false,
        });
        return new AppCommand.Start(intent, requestCode, finish);
    }

    private static async Task SetAsync(Call call)
    {
        var (component, key, value) = (call.ReadComponent(), call.Args.NextRequired("KEY"), call.Args.NextRequired("VALUE"));
        call.Args.End();
        await (await call.ServiceAsync<IPackageManager>()).SetStandInAsync(component, key, value);
    }
}
