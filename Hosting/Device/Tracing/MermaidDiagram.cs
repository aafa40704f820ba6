using System.Text;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Hosting.Device.Tracing;

/// <summary>A trace as a Mermaid sequence diagram.</summary>
internal static class MermaidDiagram
{
    private const string Outside = "outside";

    public static void Write(Trace trace, Stream file)
    {
        using var text = new StreamWriter(file, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        text.WriteLine("sequenceDiagram");
        var lanes = trace.Events.SelectMany(handled => new[] { From(handled), handled.To.Name }).DefaultIfEmpty(Outside)
            .Distinct().Index().ToDictionary(lane => lane.Item, lane => $"L{lane.Index + 1}");
        foreach (var (name, id) in lanes)
            text.WriteLine($"  participant {id} as {Escape(name)}");
        var everyLane = lanes.Count > 1 ? $"L1,L{lanes.Count}" : "L1";
        if (trace.Dropped > 0)
            text.WriteLine($"  Note over {everyLane}: {trace.Dropped} earlier messages did not fit into the buffer");
        var labels = trace.Actions.ToDictionary(action => action.Id, action => action.Label);
        long? current = null;
        foreach (var handled in trace.Events)
        {
            if (handled.ActionId != current)
                text.WriteLine(
                    $"  Note over {everyLane}: {Escape(labels.GetValueOrDefault(handled.ActionId, "no known action"))}");
            current = handled.ActionId;
            text.WriteLine($"  {lanes[From(handled)]}{Arrow(handled.Kind)}{lanes[handled.To.Name]}: {Escape(handled.Name)}");
        }
    }

    private static string From(TraceEvent handled) => handled.From is "" ? Outside : handled.From;

    private static string Arrow(TraceKind kind) => kind switch
    {
        TraceKind.Call => "->>",
        TraceKind.Reply => "-->>",
        TraceKind.Death => "--x",
        _ => "-)",
    };

    /// <summary>All that Mermaid or a browser could read as syntax becomes a character code.</summary>
    private static string Escape(string text) => text is "" ? "#32;" : string.Concat(text.EnumerateRunes().Select(rune =>
        Rune.IsLetterOrDigit(rune) || rune.Value is ' ' or '.' or '/' or '-' or '_' or '@'
            ? rune.ToString()
            : $"#{(Rune.IsControl(rune) ? ' ' : rune.Value)};"));
}
