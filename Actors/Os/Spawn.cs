using Akka.Actor;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Actors.Os;

/// <summary>Props for the device's actors. They must run on the kernel's threads, or "settled" would not see them.</summary>
internal static class Spawn
{
    private static readonly Deploy SystemDeploy = On("android.system-dispatcher", "android.device-mailbox");
    private static readonly Deploy AppDeploy = On("android.app-dispatcher", "android.device-mailbox");
    private static readonly Deploy LooperDeploy = On("android.app-dispatcher", "android.looper-mailbox");

    public static Props SystemActor<T>(Func<T> create) where T : DeviceActor => Of(create, SystemDeploy);

    /// <summary>For actors that run app code, which may block its thread.</summary>
    public static Props AppActor<T>(Func<T> create) where T : DeviceActor => Of(create, AppDeploy);

    public static Props Looper<T>(Func<T> create) where T : DeviceActor => Of(create, LooperDeploy);

    /// <summary>Text that is legal in an actor's name.</summary>
    public static string Name(string text) =>
        string.Concat(text.Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or ':' or '-' ? c : '_'));

    private static Deploy On(string dispatcher, string mailbox) => Deploy.Local.WithDispatcher(dispatcher).WithMailbox(mailbox);

    // Props.Create would build an expression tree for every actor.
    private static Props Of<T>(Func<T> create, Deploy deploy) where T : DeviceActor =>
        Props.CreateBy(new Producer<T>(create, BinderThread.Current?.Cause)).WithDeploy(deploy);

    private sealed class Producer<T>(Func<T> create, Cause? cause) : IIndirectActorProducer where T : DeviceActor
    {
        public Type ActorType => typeof(T);

        public ActorBase Produce() => create().StartedBy(cause);

        public void Release(ActorBase actor)
        {
        }
    }
}
