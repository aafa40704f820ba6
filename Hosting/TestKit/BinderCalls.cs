using Akka.Actor;
using Akka.TestKit;
using AndroidActors.Hosting.TestKit.Flows;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Hosting.TestKit;

/// <summary>
/// Some of a device's Binder calls, chosen with <see cref="TestDevice.CallsTo(string, string?)"/>. Of the rules that cover a
/// call, the latest one counts.
/// </summary>
public sealed class BinderCalls
{
    private readonly TestDevice _device;
    private readonly CallFilter _filter;

    internal BinderCalls(TestDevice device, CallFilter filter) => (_device, _filter) = (device, filter);

    /// <summary>A probe that gets a <see cref="DeviceMessage"/> for each call from now on. The calls go on unchanged.</summary>
    public TestProbe Tap() => _device.Tap(message => message.Call is { } call && _filter.Covers(message.To, call));

    /// <summary>Each call reaches its target so much later, on the device's clock.</summary>
    public void Delay(TimeSpan delay)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(delay, TimeSpan.Zero);
        _device.Rules.Set(_filter, async (recipient, _, _) =>
        {
            await recipient.SleepAsync(delay);
            return null;
        });
    }

    /// <summary>Each call throws in its caller, as if the target had thrown this. A oneway call is dropped.</summary>
    public void Fail(Exception exception)
    {
        var failure = CallRules.Failure(exception);
        _device.Rules.Set(_filter, (_, _, _) => Task.FromResult<Reply?>(failure));
    }

    /// <summary>A probe that takes the target's place. It gets a <see cref="BinderCall"/> for each call.</summary>
    public TestProbe Intercept()
    {
        var probe = _device.NewProbe();
        _device.Rules.Set(_filter, (recipient, caller, call) =>
        {
            var held = new BinderCall(_device, caller, recipient.Self, call, _filter.Interface);
            probe.Ref.Tell(held, ActorRefs.NoSender);
            return held.Answer;
        });
        return probe;
    }

    /// <summary>Later calls reach their target at once again.</summary>
    public void Restore() => _device.Rules.Set(_filter, null);
}
