namespace AndroidActors.Actors.Os;

/// <summary>A history or a cache, which stays filled up to a limit of its own. The audit does not take it for a leak.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class HistoryAttribute : Attribute;
