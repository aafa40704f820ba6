using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Tests.Support;

/// <summary>Base of the tests that assert the order of a device's real messages with a probe.</summary>
public abstract class FlowTest() : TestKit("akka.loglevel = OFF")
{
    /// <summary>A tap that gives the probe a line for each message: <c>sender > recipient: message</c>.</summary>
    private protected static Action<Delivery> TapInto(TestProbe probe) => delivery =>
    {
        if (delivery.Message is not (Continuation or Reply or LogEntry or Message or LooperSignal))
            probe.Ref.Tell($"{Name(delivery.Sender)} > {Name(delivery.Recipient)}: {Describe(delivery.Message)}");
    };

    /// <summary>Expects lines that start with these texts, in this order. Other messages may come in between.</summary>
    private protected static async Task ExpectFlowAsync(TestProbe probe, params string[] steps)
    {
        var seen = new List<string>();
        foreach (var step in steps)
        {
            do
            {
                // The device has settled, so everything that flowed is already with the probe.
                Assert.True(probe.HasMessages, $"Expected '{step}' after:\n{string.Join('\n', seen)}");
                seen.Add(await probe.ExpectMsgAsync<string>());
            }
            while (!seen[^1].StartsWith(step, StringComparison.Ordinal));
        }
    }

    /// <summary>Takes all that the probe has.</summary>
    private protected static async Task<List<string>> DrainAsync(TestProbe probe)
    {
        var seen = new List<string>();
        while (probe.HasMessages)
            seen.Add(await probe.ExpectMsgAsync<string>());
        return seen;
    }

    private static string Describe(object message) => message switch
    {
        Transaction call => $"{call.Method}("
            + string.Join(", ", call.Data.Values.ToArray().Where(value => value is not (int or long or BinderHandle))) + ")",
        _ => message.GetType().Name,
    };

    /// <summary>An app's loopers go by their process's name, and a ProcessRecord by <c>record:NAME</c>.</summary>
    private static string Name(IActorRef? actor) => actor?.Path.Elements.ToArray() switch
    {
        [_, "init", "zygote", "system_server", "activity", var record] => $"record:{record[..record.LastIndexOf('-')]}",
        [_, "init", "zygote", not "system_server" and var process, ..] => process[..process.LastIndexOf('-')],
        [.., var name] => name,
        _ => "nobody",
    };
}
