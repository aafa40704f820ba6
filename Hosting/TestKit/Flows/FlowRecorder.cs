using System.Text.RegularExpressions;
using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Hosting.TestKit.Flows;

/// <summary>Keeps the messages of a device with the step that caused each, and passes them to the probes that tap them.</summary>
internal sealed class FlowRecorder
{
    private const int Capacity = 100_000;
    private const int LinesShown = 40;
    private const int LineWidth = 200;

    private readonly Lock _gate = new();
    private readonly Queue<(long Number, string Step, DeviceMessage Message)> _kept = [];
    private ImmutableList<(Func<DeviceMessage, bool> Wants, IActorRef Probe)> _taps = [];
    private ImmutableList<string> _crashes = [];
    private long _count;
    private long _expected;

    /// <summary>The step that is under way. Null while the kit only looks at the device, which leaves no trace.</summary>
    public string? Step { get; set; } = "before the first step";

    public ImmutableList<string> Crashes => _crashes;

    public DeviceMessage[] Messages => [.. After(0).Select(entry => entry.Message)];

    public void Add(Func<DeviceMessage, bool> wants, IActorRef probe) =>
        ImmutableInterlocked.Update(ref _taps, taps => taps.Add((wants, probe)));

    public void Record(Delivery delivery)
    {
        if (delivery.Message is LogEntry { Buffer: LogBuffer.Crash } crash)
            ImmutableInterlocked.Update(ref _crashes, crashes => crashes.Add(crash.Text));
        if (Step is not { } step || delivery.Message
            is Continuation or Reply or LogEntry or Message or LooperSignal or Watchdog.Check or Watchdog.Checked)
            return;
        var message = new DeviceMessage(delivery.Sender, delivery.Recipient, delivery.Message);
        lock (_gate)
        {
            _kept.Enqueue((++_count, step, message));
            if (_kept.Count > Capacity)
                _kept.Dequeue();
        }
        foreach (var (_, probe) in _taps.Where(tap => tap.Wants(message)))
            probe.Tell(message, ActorRefs.NoSender);
    }

    /// <summary>Matches lines from where the last match ended. Returns how many matched, and moves on only if all did.</summary>
    public int Match(IReadOnlyList<string> lines)
    {
        var (patterns, matched) = (lines.Select(Pattern).ToArray(), 0);
        foreach (var (number, _, message) in After(_expected))
        {
            if (patterns[matched].IsMatch(message.ToString()) && ++matched == patterns.Length)
            {
                _expected = number;
                break;
            }
        }
        return matched;
    }

    /// <summary>The latest messages of the apps, and of the actors that the expected lines name, under their steps.</summary>
    public IEnumerable<string> Describe(IReadOnlyList<string> expected)
    {
        var named = expected.Select(line => line.Split(": ")[0].Split(" > ")).ToArray();
        bool IsOfInterest(DeviceMessage message) =>
            (message.Call is { Method: not "CheckService" } && (Names.IsApp(message.From) || Names.IsApp(message.To)))
            || named.Any(pair => pair is [var from, var to]
                && (from == "*" || from == message.Sender) && (to == "*" || to == message.Recipient));
        var shown = Array.FindAll(After(expected.Count > 0 ? _expected : 0), entry => IsOfInterest(entry.Message));
        // Whoever looks for a missing line needs them all.
        var limit = expected.Count > 0 ? 5 * LinesShown : LinesShown;
        if (shown.Length is 0 || shown.Length > limit)
            yield return shown.Length == 0 ? "none" : $"({shown.Length - limit} earlier ones)";
        foreach (var step in shown.TakeLast(limit).GroupBy(entry => entry.Step))
        {
            yield return step.Key;
            foreach (var line in step.Select(entry => entry.Message.ToString()))
                yield return $"  {(line.Length > LineWidth ? $"{line[..LineWidth]}..." : line)}";
        }
    }

    /// <summary>A match ends with a word, so that <c>Play</c> is not found in <c>Playlist</c>.</summary>
    private static Regex Pattern(string line) => new(
        "^" + string.Join(".*", line.Split('*').Select(Regex.Escape)) + (char.IsLetterOrDigit(line[^1]) ? @"\b" : ""));

    private (long Number, string Step, DeviceMessage Message)[] After(long number)
    {
        lock (_gate)
            return [.. _kept.Where(entry => entry.Number > number)];
    }
}
