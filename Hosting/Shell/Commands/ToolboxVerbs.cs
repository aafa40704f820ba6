using System.Globalization;
using System.Text.RegularExpressions;
using AndroidActors.Hosting.Shell.Text;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>The small commands that scripts around adb lean on.</summary>
internal static partial class ToolboxVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("date", "[-u] [+FORMAT]", "Prints the device's time, in UTC", Date),
        new("id", "[-u]", "Prints the shell's user", Id),
        new("log", "[-p v|d|i|w|e|f] [-t TAG] TEXT...", "Writes to the main log", Log),
        new("pgrep", "[-flx] PATTERN",
            "Prints the pids of the processes whose names match. -l adds the names, -x matches whole names", PgrepAsync),
    ];

    private static Task Id(Call call)
    {
        var (onlyUid, user) = (call.Args.Take("-u"), $"{Uids.Shell}({Uids.UserName(Uids.Shell)})");
        call.Args.End();
        call.Print(onlyUid ? $"{Uids.Shell}" : $"uid={user} gid={user}");
        return Task.CompletedTask;
    }

    private static Task Log(Call call)
    {
        var options = new Options("log", call.Args.Rest(), "p:t:");
        var letter = options.Values('p').LastOrDefault("i");
        var rank = letter is [var first, ..] ? "vdiwef".IndexOf(char.ToLowerInvariant(first)) : -1;
        if (rank < 0 || options.Operands.Count == 0)
            throw options.Error(rank < 0 ? $"bad -p '{letter}'" : "Needs 1 argument");
        call.Shell.Log.Write(LogBuffer.Main, LogPriority.Verbose + rank, options.Values('t').LastOrDefault("log"),
            string.Join(' ', options.Operands));
        return Task.CompletedTask;
    }

    private static async Task PgrepAsync(Call call)
    {
        var options = new Options("pgrep", call.Args.Rest(), "flx", exitCode: 2);
        var text = options.Operands is [var only] ? only : throw options.Error("Needs 1 pattern");
        var pattern = new Regex(options.Has('x') ? $"^(?:{text})$" : text, RegexOptions.NonBacktracking);
        var found = (await call.Shell.Processes.ListAsync()).Value.Select(row => row.Identity)
            .Where(process => pattern.IsMatch(process.Name)).ToList();
        call.Print(found.Select(process => options.Has('l') ? $"{process.Pid} {process.Name}" : $"{process.Pid}"));
        call.ExitCode = found.Count > 0 ? 0 : 1;
    }

    private static Task Date(Call call)
    {
        call.Args.Take("-u");
        var format = call.Args.Next() ?? "+%a %b %e %T %Z %Y";
        call.Args.End();
        if (format is not ['+', .. var fields])
            throw call.Error("setting the time is not modelled. A format begins with +");
        var now = call.Device.Kernel.Clock.Now.ToUniversalTime();
        call.Print(DateField().Replace(fields, field => field.Value[1] switch
        {
            's' => $"{now.ToUnixTimeSeconds()}",
            'N' => now.ToString("fffffff00", CultureInfo.InvariantCulture),
            'e' => $"{now.Day,2}",
            'z' => "+0000",
            'Z' => "UTC",
            '%' => "%",
            var letter => "YymdHMSabFT".IndexOf(letter) is >= 0 and var at
                ? now.ToString("yyyy yy MM dd HH mm ss ddd MMM yyyy-MM-dd HH:mm:ss".Split(' ')[at], CultureInfo.InvariantCulture)
                : throw call.Error($"the field {field.Value} is not modelled"),
        }));
        return Task.CompletedTask;
    }

    [GeneratedRegex("%.")]
    private static partial Regex DateField();
}
