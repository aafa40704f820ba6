using AndroidActors.Messages.App;
using static AndroidActors.Messages.App.LifecycleState;

namespace AndroidActors.Actors.App.Activities;

/// <summary>The way from one lifecycle state to another.</summary>
internal static class LifecyclePath
{
    /// <summary>The next state on the way. An instance that never showed skips the callbacks that would undo showing.</summary>
    public static LifecycleState Next(LifecycleState from, LifecycleState to) => (from, to) switch
    {
        (Created or Stopped, Destroyed) => Destroyed,
        (Created or Stopped, _) => Started,
        (Started, Stopped or Destroyed) => Stopped,
        (Started, _) or (Paused, Resumed) => Resumed,
        (Resumed, _) => Paused,
        (Paused, _) => Stopped,
        _ => throw new ArgumentOutOfRangeException(nameof(from), from, "A destroyed instance goes nowhere."),
    };
}
