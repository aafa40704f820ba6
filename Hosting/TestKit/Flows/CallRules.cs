using Akka.Actor;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Hosting.TestKit.Flows;

/// <summary>Gives a call's answer, or null to let it through. It runs on the actor that serves the call.</summary>
internal delegate Task<Reply?> CallRule(BinderThread recipient, IActorRef caller, Transaction call);

/// <summary>What a test has asked to be done to Binder calls.</summary>
internal sealed class CallRules : IBinderHook
{
    private ImmutableList<(CallFilter Filter, CallRule? Rule)> _latestFirst = [];

    public static Reply Failure(Exception exception) => new(0, null, exception switch
    {
        null => throw new ArgumentNullException(nameof(exception)),
        DeadObjectException => new(FailureKind.DeadObject, exception.Message),
        TransactionTooLargeException => new(FailureKind.TooLarge, exception.Message),
        RemoteException => new(FailureKind.Remote, exception.Message),
        _ => PendingCall.Describe(exception),
    });

    /// <summary>A null rule lets the calls through, whatever earlier rules say.</summary>
    public void Set(CallFilter filter, CallRule? rule) => ImmutableInterlocked.Update(
        ref _latestFirst, rules => rules.RemoveAll(old => old.Filter == filter).Insert(0, (filter, rule)));

    public bool Wants(IActorRef recipient, Transaction call) => Find(recipient, call) is not null;

    public ValueTask<Reply?> InterceptAsync(BinderThread recipient, IActorRef caller, Transaction call) =>
        Find(recipient.Self, call) is { } rule ? new(rule(recipient, caller, call)) : default;

    private CallRule? Find(IActorRef recipient, Transaction call) =>
        _latestFirst.Find(entry => entry.Filter.Covers(recipient, call)).Rule;
}
