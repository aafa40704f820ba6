using Akka.Actor;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Actors.Os.Ipc;

/// <summary>Stands between a Binder call and its target. Both methods run on the actor that serves the call.</summary>
internal interface IBinderHook
{
    /// <summary>Whether <see cref="InterceptAsync"/> would do anything to this call.</summary>
    bool Wants(IActorRef recipient, Transaction call);

    /// <summary>The answer that the caller gets in place of the target's, or null to let the call through.</summary>
    ValueTask<Reply?> InterceptAsync(BinderThread recipient, IActorRef caller, Transaction call);
}
