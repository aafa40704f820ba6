using System.Globalization;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>Listing and ending processes.</summary>
internal static class ProcessVerbs
{
    /// <summary>
    /// toybox's columns and widths; negative is flush left. Sizes and addresses are not modelled, and print as 0.
    /// </summary>
    private static readonly ImmutableArray<(string Name, int Width, Func<ProcessRow, object> Value)> Columns =
    [
        ("USER", -12, row => Uids.UserName(row.Identity.Uid)), ("PID", 5, row => row.Identity.Pid),
        ("PPID", 5, row => row.ParentPid),
        ("VSZ", 7, _ => 0), ("RSS", 6, _ => 0), ("WCHAN", -10, _ => 0), ("ADDR", 10, _ => 0), ("S", 1, _ => "S"),
        ("NODE", -8, row => row.Node), ("UID", 5, row => row.Identity.Uid), ("NAME", -1, row => row.Identity.Name),
    ];

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("ps", "[-A] [-p PID] [-o COLUMN,...]", "Lists the processes; in a cluster, with their nodes", PsAsync),
        new("pidof", "[-s] NAME...", "Prints the pids of the processes with these names", PidofAsync),
        new("kill", "[-9|-KILL|-TERM|-SEGV|-ABRT|-0] PID...", "Ends processes at once, as root's kill would", KillAsync),
        Of("am force-stop", "Ends a package's processes and activities", (manager, package) =>
            manager.ForceStopPackageAsync(package)),
        Of("am kill", "Kills a package's processes if they are in the background", (manager, package) =>
            manager.KillBackgroundProcessesAsync(package)),
        new("am kill-all", "", "Kills every cached process", async call =>
        {
            call.Args.End();
            await (await call.ServiceAsync<IProcessShell>()).KillAllBackgroundAsync();
        }),
        new("am make-uid-idle", "[--user USER] PACKAGE", "Makes a background app idle now, without the settle time", async call =>
            await (await call.ServiceAsync<IProcessShell>()).MakeUidIdleAsync(OnlyAfterUser(call, "PACKAGE"))),
        new("why process", "NAME|PID", "Gives the reasons behind a process's priority, or the cause of its last death",
            WhyAsync),
    ];

    /// <summary>The last argument, which <c>--user USER</c> may precede.</summary>
    public static string OnlyAfterUser(Call call, string what)
    {
        _ = call.Args.Take("--user") && call.ReadUser();
        return call.Only(what);
    }

    private static Verb Of(string words, string summary, Func<IActivityManager, string, Task> act) => new(
        words, "[--user USER] PACKAGE", summary, async call =>
            await act(await call.ServiceAsync<IActivityManager>(), OnlyAfterUser(call, "PACKAGE")));

    /// <summary>The activity manager knows nothing of init and its own children.</summary>
    private static async Task WhyAsync(Call call)
    {
        var name = call.Only("NAME");
        var native = (await call.Shell.Processes.ListAsync()).Value.Where(row => row.ParentPid <= 1)
            .FirstOrDefault(row => row.Identity.Name == name || $"{row.Identity.Pid}" == name);
        call.Write(native is null
            ? (await (await call.ServiceAsync<IProcessShell>()).ExplainProcessAsync(name)).Value
            : $"{native.Identity.Name} (pid {native.Identity.Pid}) is native: the activity manager neither ranks nor kills it\n");
    }

    private static async Task PsAsync(Call call)
    {
        IEnumerable<ProcessRow> rows = (await call.Shell.Processes.ListAsync()).Value;
        var columns = Columns.Where(
            column => column.Name != "UID" && (column.Name != "NODE" || call.Device.Host is not Device.LocalHost)).ToArray();
        while (call.Args.NextOption() is { } option)
        {
            if (option == "-o")
                columns = [.. call.Args.NextRequired("COLUMN").Split(',').Select(name => Column(call, name))];
            else if (option == "-p" && call.Args.NextInt("PID") is var pid)
                rows = rows.Where(row => row.Identity.Pid == pid);
            else if (option is not ("-A" or "-e"))
                throw call.Args.UnknownOption(option);
        }
        call.Args.End();
        call.Print(string.Join(' ', columns.Select(column => Pad(column.Name, column.Width))).TrimEnd());
        call.Print(
            rows.Select(row => string.Join(' ', columns.Select(column => Pad($"{column.Value(row)}", column.Width))).TrimEnd()));
        call.ExitCode = rows.Any() ? 0 : 1;
    }

    private static (string Name, int Width, Func<ProcessRow, object> Value) Column(Call call, string name) =>
        Columns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { Name: not null } found
            ? found
            : throw call.Error(
                $"the column '{name}' is not modelled. There are {string.Join(", ", Columns.Select(column => column.Name))}");

    private static string Pad(string text, int width) => width < 0 ? text.PadRight(-width) : text.PadLeft(width);

    private static async Task PidofAsync(Call call)
    {
        var single = call.Args.Take("-s");
        if (call.Args.NextOption() is { } option)
            throw call.Args.UnknownOption(option);
        string[] names = [call.Args.NextRequired("NAME"), .. call.Args.Rest()];
        var pids = (await call.Shell.Processes.ListAsync()).Value.Where(row => names.Contains(row.Identity.Name))
            .Select(row => row.Identity.Pid).ToArray();
        if (pids.Length > 0)
            call.Print(string.Join(' ', single ? pids[..1] : pids));
        else
            call.ExitCode = 1;
    }

    private static async Task KillAsync(Call call)
    {
        var option = call.Args.NextOption();
        var name = option == "-s" ? call.Args.NextRequired("SIGNAL") : option?[1..] ?? "TERM";
        var signal = name switch
        {
            "0" => 0,
            "6" or "ABRT" or "SIGABRT" => 6,
            "11" or "SEGV" or "SIGSEGV" => 11,
            "9" or "KILL" or "SIGKILL" => 9,
            "15" or "TERM" or "SIGTERM" => 15,
            _ => throw call.Error($"the signal {name} is not modelled. There are KILL, TERM, SEGV, ABRT and 0"),
        };
        foreach (var text in (string[])[call.Args.NextRequired("PID"), .. call.Args.Rest()])
        {
            var isPid = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var pid);
            if (isPid && await call.Shell.Processes.KillAsync(pid, signal))
                continue;
            call.Warn($"kill: {text}: {(isPid ? "No such process" : "arguments must be process IDs")}");
            call.ExitCode = 1;
        }
    }
}
