using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Packages;

/// <summary>The user's answer "Always" in the chooser.</summary>
/// <param name="Filter">The intents that the answer covers.</param>
/// <param name="Match">The best match category among the candidates. The answer holds only at that same quality.</param>
/// <param name="Set">The candidates that the user chose from. A newcomer makes the answer lapse.</param>
/// <param name="Component">The choice.</param>
internal sealed record PreferredActivity(
    IntentFilter Filter, int Match, ImmutableArray<ComponentName> Set, ComponentName Component) : IParcelable;
