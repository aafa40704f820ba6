using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Services;

/// <summary>What the shell's <c>app</c> command has an activity do with services.</summary>
internal abstract record ServiceCommand : AppCommand
{
    internal sealed record StartService(Intent Intent, bool Foreground) : ServiceCommand;

    internal sealed record StopService(Intent Intent) : ServiceCommand;

    internal sealed record Bind(Intent Intent, BindFlags Flags) : ServiceCommand;

    /// <summary>Ends the bindings that were made with an equal intent, or with null all of them.</summary>
    internal sealed record Unbind(Intent? Intent) : ServiceCommand;
}
