using System.Text.Json;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Hosting.Device.Tracing;

/// <summary>A trace in Chrome's JSON format: a thread per actor, a slice per message, and an arrow from its cause.</summary>
internal static class ChromeTrace
{
    private const int FlushAfterBytes = 1 << 16;

    public static void Write(Trace trace, Stream file)
    {
        using var json = new Utf8JsonWriter(file);
        json.WriteStartObject();
        json.WriteStartArray("traceEvents");
        var threads = WriteNames(json, trace.Lanes);
        var labels = trace.Actions.ToDictionary(action => action.Id, action => action.Label);
        var slices = new Dictionary<long, Slice>();
        var busyUntil = new Dictionary<string, long>();
        foreach (var (index, handled) in trace.Events.Index())
        {
            // A viewer drops slices that overlap on one thread, as times from two nodes' clocks can.
            var begin = Math.Max((handled.Time - trace.Events[0].Time).Ticks, busyUntil.GetValueOrDefault(handled.To.Name));
            var cause = slices.GetValueOrDefault(handled.ParentId);
            begin = Math.Max(begin, (cause?.Begin ?? -1) + 1);
            var ticks = Math.Max(1, handled.Duration.Ticks);
            busyUntil[handled.To.Name] = begin + ticks + 1;
            var slice = slices[handled.Id] = threads[handled.To.Name] with { Begin = begin };
            WriteSlice(json, slice, ticks, handled, labels.GetValueOrDefault(handled.ActionId));
            if (cause is not null)
            {
                WriteFlow(json, "s", cause, index);
                WriteFlow(json, "f", slice, index);
            }
            if (json.BytesPending > FlushAfterBytes)
                json.Flush();
        }
        json.WriteEndArray();
        json.WriteStartObject("otherData");
        json.WriteNumber("droppedMessages", trace.Dropped);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    /// <summary>A daemon has the same pid on every node, so the file has numbers of its own and the pid is in the name.</summary>
    private static Dictionary<string, Slice> WriteNames(Utf8JsonWriter json, ImmutableArray<Lane> lanes)
    {
        var threads = new Dictionary<string, Slice>();
        var number = 0;
        foreach (var process in lanes.GroupBy(lane => $"{lane.Process} (pid {lane.Pid} on {lane.Node})"))
        {
            var pid = ++number;
            WriteName(json, "process_name", new Slice(pid, pid, 0), process.Key);
            foreach (var lane in process)
                WriteName(json, "thread_name", threads[lane.Name] = new Slice(pid, ++number, 0), lane.Name);
        }
        return threads;
    }

    private static void WriteName(Utf8JsonWriter json, string kind, Slice thread, string name)
    {
        Begin(json, "M", kind, thread);
        json.WriteStartObject("args");
        json.WriteString("name", name);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteSlice(Utf8JsonWriter json, Slice slice, long ticks, TraceEvent handled, string? action)
    {
        Begin(json, "X", handled.Name, slice);
        json.WriteString("cat", handled.Kind.ToString().ToLowerInvariant());
        json.WriteNumber("dur", Microseconds(ticks));
        json.WriteStartObject("args");
        json.WriteString("action", action);
        json.WriteString("from", handled.From);
        json.WriteNumber("uptime_ms", handled.Uptime.TotalMilliseconds);
        json.WriteStartObject("fields");
        foreach (var (name, text) in handled.Fields)
            json.WriteString(name, text);
        json.WriteEndObject();
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteFlow(Utf8JsonWriter json, string phase, Slice slice, int id)
    {
        Begin(json, phase, "message", slice);
        json.WriteString("cat", "flow");
        json.WriteNumber("id", id);
        if (phase == "f")
            json.WriteString("bp", "e");
        json.WriteEndObject();
    }

    private static void Begin(Utf8JsonWriter json, string phase, string name, Slice slice)
    {
        json.WriteStartObject();
        json.WriteString("ph", phase);
        json.WriteString("name", name);
        json.WriteNumber("pid", slice.Pid);
        json.WriteNumber("tid", slice.Tid);
        json.WriteNumber("ts", Microseconds(slice.Begin));
    }

    private static decimal Microseconds(long ticks) => (decimal)ticks / TimeSpan.TicksPerMicrosecond;

    private sealed record Slice(int Pid, int Tid, long Begin);
}
