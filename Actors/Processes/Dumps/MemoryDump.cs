using System.Globalization;
using AndroidActors.Actors.Processes.Memory;
using static AndroidActors.Actors.Processes.Memory.MemoryModel;

namespace AndroidActors.Actors.Processes.Dumps;

/// <summary>The memory model as <c>memory</c> and <c>dumpsys meminfo</c> print it.</summary>
internal static class MemoryDump
{
    private const string Caveat = "These are the figures of a model (android.memory). Nothing is measured.";

    public static string[] Summary(MemoryModel memory) =>
    [
        Caveat,
        Row("Total", memory.Total),
        Row("System", memory.Reserved),
        Row("Apps", memory.Apps) + $"  ({Text(memory.PerProcess)} a process, and {Text(memory.PerUi)} more once it has shown UI)",
        Row("Pressure", memory.Pressure),
        Row("Free", Math.Max(memory.Free, 0)) + $"  (status {Name(memory.Factor)})",
        "Trims below: "
            + string.Join(", ", memory.TrimLevels.Reverse().Select(level => $"{Text(level.Free)} {Name(level.Factor)}")),
        "Kills below: " + string.Join(", ", memory.KillLevels.Reverse().Select(level => $"{Text(level.Free)} adj {level.Adj}")),
    ];

    /// <param name="memory">The model.</param>
    /// <param name="processes">The processes.</param>
    /// <param name="chosen">Those to list; null for all.</param>
    public static string MemInfo(MemoryModel memory, ProcessList processes, ProcessEntry[]? chosen)
    {
        var apps = (chosen ?? processes.All).Where(entry => entry.Size > 0).OrderByDescending(entry => entry.Size).ToArray();
        var levels = apps.Select(entry => (Entry: entry, processes.Priorities.Of(entry).Adj)).OrderBy(app => app.Adj)
            .GroupBy(app => Labels.Level(app.Adj), app => app.Entry);
        return Labels.Text(
        [
            "Applications Memory Usage (in Kilobytes):", Caveat,
            "", "Total PSS by process:", .. apps.Select(entry => Line(entry, 11)),
            "", "Total PSS by OOM adjustment:",
            .. levels.SelectMany(level => level.Select(entry => Line(entry, 15))
                .Prepend($"{Text(level.Sum(entry => entry.Size)),11}: {Title(level.Key)}")),
            "", $"Total RAM: {Text(memory.Total)} (status {Name(memory.Factor)})",
            $" Free RAM: {Text(Math.Max(memory.Free, 0))}",
            $" Used RAM: {Text(memory.Total - memory.Free)} ({Text(memory.Apps)} apps + {Text(memory.Reserved)} system + "
                + $"{Text(memory.Pressure)} pressure)",
        ]);
    }

    private static string Title(string level) => level switch
    {
        "service" => "A Services",
        "B service" => "B Services",
        _ => CultureInfo.InvariantCulture.TextInfo.ToTitleCase(level),
    };

    private static string Line(ProcessEntry entry, int width) =>
        $"{Text(entry.Size).PadLeft(width)}: {entry.Key.Name} (pid {entry.Pid}{(entry.HasShownUi ? " / activities" : "")})";

    private static string Row(string name, long size) => $"{name,-9}{Text(size),11}";

    private static string Name(MemoryFactor factor) => factor.ToString().ToLowerInvariant();
}
