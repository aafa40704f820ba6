using Akka.Actor;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.SystemServices;

/// <summary>How a system service calls a listener that an app has given it.</summary>
[BinderInterface("android.app.IApplicationThread.Listeners")]
internal interface IListenerThread
{
    void ScheduleListener(int listener, object? news);
}

/// <summary>Names a listener: the actor of its process, and the number that the process gave it.</summary>
internal sealed record ListenerToken(IActorRef Process, int Id) : IParcelable;

/// <summary>What the shell's <c>app</c> command has an activity listen to, or ask about.</summary>
internal abstract record ListenerCommand : AppCommand
{
    internal sealed record Watch(Watched Subject, bool On) : ListenerCommand;

    /// <summary>With no kind, the focus is abandoned.</summary>
    internal sealed record Focus(AudioFocus? Kind, bool PausesWhenDucked) : ListenerCommand;

    internal sealed record Locate : ListenerCommand;
}

internal enum Watched { Location, Network, Displays }
