using Akka.Actor;
using AndroidActors.Hosting.TestKit.Flows;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Hosting.TestKit;

/// <summary>A call that a probe got in place of its target. Its caller waits until the test has decided.</summary>
public sealed class BinderCall : DeviceMessage
{
    private readonly TestDevice _device;
    private readonly TaskCompletionSource<Reply?> _answer = new();

    internal BinderCall(TestDevice device, IActorRef caller, IActorRef recipient, Transaction call, Type? @interface)
        : base(caller, recipient, call) => (_device, Contract) = (device, @interface);

    internal Task<Reply?> Answer => _answer.Task;

    /// <summary>Returns this value to the caller, and lets the device settle. The target never sees the call.</summary>
    /// <param name="value">The result, if the method has one. A value of an internal enum goes by its name.</param>
    /// <exception cref="ArgumentException">The method does not return such a value.</exception>
    public Task ReplyAsync(object? value = null) =>
        DecideAsync($"reply to {Method}", new Reply(0, Interfaces.AsResult(Contract, Call!, value), null));

    /// <summary>Has the call throw in the caller, and lets the device settle. A oneway call is dropped.</summary>
    public Task FailAsync(Exception exception) => DecideAsync($"fail {Method}", CallRules.Failure(exception));

    /// <summary>Hands the call to its real target, and lets the device settle.</summary>
    public Task PassAsync() => DecideAsync($"pass {Method} on", null);

    private Task DecideAsync(string step, Reply? reply) => _device.StepAsync(step, () => _answer.TrySetResult(reply)
        ? Task.CompletedTask
        : throw new InvalidOperationException($"This call has been answered already: {this}"));
}
