using Akka.Actor;

namespace AndroidActors.Actors.Os;

/// <summary>Props for the device's actors. They must run on the kernel's threads, or "settled" would not see them.</summary>
internal static class Spawn
{
    public static Props SystemActor<T>(Func<T> create) where T : DeviceActor => Of(create).WithDispatcher("android.system-dispatcher");

    /// <summary>For actors that run app code, which may block its thread.</summary>
    public static Props AppActor<T>(Func<T> create) where T : DeviceActor => Of(create).WithDispatcher("android.app-dispatcher");

    /// <summary>Text that is legal in an actor's name.</summary>
    public static string Name(string text) => string.Concat(text.Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or ':' or '-' ? c : '_'));

    // Props.Create would build an expression tree for every actor.
    private static Props Of<T>(Func<T> create) where T : ActorBase => Props.CreateBy(new Producer<T>(create));

    private sealed class Producer<T>(Func<T> create) : IIndirectActorProducer where T : ActorBase
    {
        public Type ActorType => typeof(T);

        public ActorBase Produce() => create();

        public void Release(ActorBase actor)
        {
        }
    }
}
