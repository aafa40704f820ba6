namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>Pieces of the sentences that <c>why</c> prints.</summary>
internal static class Wording
{
    /// <summary>An enum value as the manifest spells it.</summary>
    public static string Name<T>(T value) where T : struct, Enum
    {
        var name = value.ToString();
        return char.ToLowerInvariant(name[0]) + name[1..];
    }

    /// <summary>"A was", or "A, B and C were".</summary>
    public static string NamesWere(IEnumerable<StackedActivity> activities) =>
        activities.Select(activity => activity.Label).ToArray() switch
        {
            [var only] => $"{only} was",
            var names => $"{string.Join(", ", names[..^1])} and {names[^1]} were",
        };
}
