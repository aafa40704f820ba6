namespace AndroidActors.Actors.Os;

internal static class ConstantName
{
    /// <summary>A constant's name as Android spells it: <c>BoundTop</c> is <c>BOUND_TOP</c>.</summary>
    public static string Of(Enum value) =>
        string.Concat(value.ToString().Select((c, i) => i > 0 && char.IsUpper(c) ? $"_{c}" : $"{char.ToUpperInvariant(c)}"));
}
