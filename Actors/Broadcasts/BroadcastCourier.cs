using AndroidActors.Actors.Processes;
using AndroidActors.Actors.SystemServices;
using AndroidActors.Actors.SystemServices.Firewall;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Broadcasts;

/// <summary>Takes one broadcast to one receiver, and records how that went for the log, the dump and <c>why</c>.</summary>
internal sealed class BroadcastCourier(ComponentHosts hosts, ReceiverRegistry registry, BackgroundPolicy policy)
{
    public const string Tag = "BroadcastQueue";

    public FirewallRules? Firewall { get; set; }

    /// <summary>Applies the rules. False if the recipient was skipped.</summary>
    public bool Admit(BroadcastRecord record, Recipient recipient)
    {
        var denial = recipient.Receiver is RegisteredReceiver registered && !registry.Contains(registered)
            ? new Denial("it was unregistered, or its process died, while the broadcast waited")
            : Blocked(record, recipient.Receiver) ?? ReceiverRules.Skip(
                hosts.PackagesOf(recipient.Receiver.Host.Uid), recipient.Receiver, record.Request, record.Sender, policy);
        if (denial is not null)
            Skip(record, recipient, denial);
        return denial is null;
    }

    /// <summary>False if the recipient was skipped after all.</summary>
    public bool Deliver(
        BroadcastRecord record, Recipient recipient, AppProcess process, BroadcastDelivery delivery, string how = "")
    {
        var thread = hosts.ThreadOf<IReceiverThread>(process);
        try
        {
            if (recipient.Receiver is RegisteredReceiver registered)
            {
                thread.ScheduleRegisteredReceiver(registered.Id, delivery);
            }
            else
            {
                var name = ((ManifestReceiver)recipient.Receiver).Info.Name;
                var intent = delivery.Intent with { Component = name };
                thread.ScheduleReceiver(
                    ApplicationInfo.Of(hosts.PackagesOf(process.Key.Uid).Find(name.Package)!), name,
                    delivery with { Intent = intent });
            }
        }
        catch (TransactionTooLargeException tooLarge)
        {
            Skip(record, recipient, new(
                $"the broadcast does not fit into a oneway Binder call: {tooLarge.Message}",
                $"Exception when sending broadcast to {recipient.Receiver}: TransactionTooLargeException: {tooLarge.Message}"));
            return false;
        }
        recipient.State = DeliveryState.Deliver;
        Explain(record, $"{recipient.Receiver.Label} got it{how}");
        return true;
    }

    public void Skip(BroadcastRecord record, Recipient recipient, Denial denial)
    {
        recipient.State = DeliveryState.Skipped;
        if (denial.LogLine is not null)
            hosts.Log.Warn(Tag, denial.LogLine);
        Explain(record, $"{recipient.Receiver.Label} was skipped: {denial.Reason}");
    }

    /// <summary>Adds to the broadcast's story, if <c>why</c> still tells that one.</summary>
    public void Explain(BroadcastRecord record, string line)
    {
        if (record.Sender.Explain)
            hosts.Tell(new Explained([line], Append: true) { Story = StoryOf(record.Id) });
    }

    public static string StoryOf(long broadcast) => $"broadcast {broadcast}";

    private Denial? Blocked(BroadcastRecord record, Receiver receiver)
    {
        var sender = record.Sender;
        if (Firewall?.Check(new(RuleKind.Broadcast, record.Intent, sender.Uid, receiver.Host.Uid, PackagesOfUser), hosts.Log)
            is not { } reason)
            return null;
        var target = receiver is RegisteredReceiver ? $"{receiver.Package} through {receiver}" : receiver.Label;
        return new(reason, $"Firewall blocked: broadcasting {record.Intent} from {sender.Package ?? "null"} "
            + $"(pid={sender.Pid}, uid={sender.Uid}) to {target}");
    }

    private PackageIndex PackagesOfUser(int user) => hosts.PackagesOf(user * Uids.PerUser);
}
