using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Resolution;

/// <summary>Which activity an intent starts.</summary>
/// <param name="Candidates">The activities that match, best first.</param>
/// <param name="Chosen">The one that starts. Null with candidates means that the user must choose.</param>
/// <param name="Reason">Why, in plain words.</param>
/// <param name="Preferred">
/// The preferences to keep from now on: the list that was given, unless one has lapsed or lost a candidate.
/// </param>
internal sealed record ActivityChoice(
    ImmutableArray<ResolveInfo> Candidates, ResolveInfo? Chosen, string Reason, ImmutableList<PreferredActivity> Preferred);
