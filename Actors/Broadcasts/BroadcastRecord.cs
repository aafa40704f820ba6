using AndroidActors.Actors.Os;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Broadcasts;

/// <summary>One broadcast on its way through its receivers.</summary>
internal sealed class BroadcastRecord(long id, BroadcastRequest request, Requester sender, IEnumerable<Receiver> receivers)
{
    public long Id => id;

    public BroadcastRequest Request => request;

    public Intent Intent => request.Intent;

    public Requester Sender => sender;

    /// <summary>In the order of delivery.</summary>
    /// <remarks>One whose process has died stays in it, and is skipped at its turn.</remarks>
    [field: History]
    public ImmutableArray<Recipient> Recipients { get; } = [.. receivers.Select(receiver => new Recipient(receiver))];

    public BroadcastResult Result { get; set; } = request.Initial;

    /// <summary>The index of the recipient whose turn comes next.</summary>
    public int Next { get; set; }

    /// <summary>Gets the last result. Null once it has.</summary>
    public Action<BroadcastResult>? ResultTo { get; set; }

    public override string ToString() =>
        $"BroadcastRecord{{{RecordHash.Of(id):x} u{request.User ?? -1} {Intent.Action ?? "null"}}}";
}

/// <summary>A receiver of one broadcast, and how that went.</summary>
internal sealed class Recipient(Receiver receiver)
{
    public Receiver Receiver => receiver;

    public DeliveryState State { get; set; }
}

internal enum DeliveryState { Pending, Deliver, Skipped, Timeout }

internal abstract record Receiver(ProcessKey Host, string Package, int Priority)
{
    /// <summary>How <c>why</c> names it.</summary>
    public abstract string Label { get; }

    /// <summary>One broadcast may reach the same receiver in several users.</summary>
    protected string OfUser => Uids.User(Host.Uid) is > 0 and var user ? $" of user {user}" : "";
}

internal sealed record ManifestReceiver(ReceiverInfo Info, int Uid, int Priority)
    : Receiver(new(Info.ProcessName, Uid), Info.Name.Package, Priority)
{
    public override string Label => $"{Info.Name}{OfUser}";

    public override string ToString() => $"(manifest) {Info.Name}";
}

/// <summary>One filter of a registered receiver.</summary>
/// <param name="Number">Orders the registrations of the whole device.</param>
/// <param name="Process">The process that registered it.</param>
/// <param name="Id">That process's number for the receiver.</param>
/// <param name="Package">The package that registered it.</param>
/// <param name="Filter">The filter.</param>
/// <param name="Permission">What a sender must hold.</param>
internal sealed record RegisteredReceiver(
    long Number, AppProcess Process, int Id, string Package, IntentFilter Filter, string? Permission)
    : Receiver(Process.Key, Package, Filter.Priority)
{
    public override string Label => $"Receiver {Id} registered in {Host.Name}{OfUser}";

    /// <summary>Android's record of the receiver, which all its filters share.</summary>
    public string List =>
        $"ReceiverList{{{RecordHash.Of((Process.StartSequence << 12) + Id):x} "
        + $"{Process.Pid} {Host.Name}/{Host.Uid}/u{Uids.User(Host.Uid)}}}";

    public override string ToString() => $"BroadcastFilter{{{RecordHash.Of(Number):x} u{Uids.User(Host.Uid)} {List}}}";
}
