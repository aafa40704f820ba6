using System.Globalization;
using System.Text.RegularExpressions;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Hosting.Cli.Soak;

/// <summary>Reads the log as logd gets it, for faults that leave no trace in the records.</summary>
internal sealed partial class LogWatch
{
    private const ulong FnvPrime = 0x100000001B3;

    private readonly Dictionary<int, CallbackOrder> _orders = [];
    private readonly Dictionary<int, ulong> _callbacksByUid = [];

    /// <summary>The first thing that was wrong.</summary>
    public string? Fault { get; private set; }

    public long Callbacks { get; private set; }

    public long Processes { get; private set; }

    /// <summary>Of each app's callbacks in their order. How the apps were interleaved makes no difference.</summary>
    public ulong Digest => _callbacksByUid.Values.Aggregate(0UL, (sum, digest) => sum + digest);

    /// <summary>Unlike a string's hash code, it is the same in every process.</summary>
    public static ulong Fold(ulong digest, string text)
    {
        foreach (var letter in text)
            digest = (digest ^ letter) * FnvPrime;
        return digest;
    }

    /// <summary>Whether a refusal is really one of .NET's own exceptions, which a Binder call passes on like any other.</summary>
    [GeneratedRegex("Collection was modified|Sequence contains|same key has already|Index was out|Object reference not|"
        + "not present in the dictionary|Nullable object must|Value cannot be null|to a final state|Uncaught remote exception "
        + "in \\w+: (?!.*Thrown by 'app set)")]
    public static partial Regex Defect();

    /// <summary>What is wrong with an entry, whatever came before it; or null.</summary>
    public static string? Judge(LogEntry entry) => entry switch
    {
        { Buffer: LogBuffer.Crash, Tag: "AndroidRuntime" } when !AskedFor().IsMatch(entry.Text) =>
            $"a crash that nobody asked for: {entry.Text}",
        { Tag: "am_wtf" } => $"a wtf: {entry.Text}",
        { Priority: >= LogPriority.Warn } when Defect().IsMatch(entry.Text) => $"an exception in {entry.Tag}: {entry.Text}",
        _ => null,
    };

    public void Tap(Delivery delivery)
    {
        if (delivery.Message is not LogEntry entry)
            return;
        Fault ??= Judge(entry);
        if (entry.Tag == "am_proc_start")
            Processes++;
        else if (entry.Tag == "am_proc_died")
            _orders.Remove(int.Parse(entry.Text.Split(',')[1], CultureInfo.InvariantCulture));
        else if (entry.Tag == "StandIn")
            OnCallback(entry);
    }

    [GeneratedRegex("Thrown by 'app |RemoteServiceException|FATAL EXCEPTION: .*\n.*\n.*DeadObjectException")]
    private static partial Regex AskedFor();

    private void OnCallback(LogEntry entry)
    {
        Callbacks++;
        // Isolated processes and removed users would each leave a uid behind.
        var app = entry.Uid % Messages.Processes.Uids.PerUser is var id and < Messages.Processes.Uids.FirstIsolated ? id : 0;
        _callbacksByUid[app] = Fold(_callbacksByUid.GetValueOrDefault(app), entry.Text);
        if (!_orders.TryGetValue(entry.Pid, out var order))
            _orders[entry.Pid] = order = new();
        if (order.Add(entry.Text) is { } wrong)
            Fault ??= $"in pid {entry.Pid}, {wrong}";
    }
}
