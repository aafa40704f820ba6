using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Broadcasts;

/// <summary>What the shell's <c>app</c> command has an activity do with broadcasts.</summary>
internal abstract record BroadcastCommand : AppCommand
{
    internal sealed record Send(Intent Intent, string? Permission, bool Ordered, bool Sticky) : BroadcastCommand;

    /// <summary>Registers a stand-in receiver, whose behaviour has the keys of <c>app set</c>.</summary>
    internal sealed record Register(IntentFilter Filter, string? Permission, ImmutableDictionary<string, string> Behaviour)
        : BroadcastCommand;

    /// <summary>Unregisters the stand-ins whose filter matches, or with null all of them.</summary>
    internal sealed record Unregister(Intent? Intent) : BroadcastCommand;
}
