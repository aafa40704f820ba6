using AndroidActors.Messages.Content;
using AndroidActors.Messages.PendingIntents;
using static AndroidActors.Messages.PendingIntents.PendingIntentFlags;

namespace AndroidActors.Actors.PendingIntents;

/// <summary>Which requests mean the same pending intent, and what a sender may add to one.</summary>
internal static class PendingIntentRules
{
    /// <summary>The flags that stay with the record. The others only say what to do with one that exists.</summary>
    public static PendingIntentFlags Lasting(PendingIntentFlags flags) => flags & ~(NoCreate | CancelCurrent | UpdateCurrent);

    /// <summary>
    /// Extras and the intent's flags do not count, which is why a second request so often gets the first one's extras.
    /// </summary>
    public static bool IsSame(PendingIntentRequest a, PendingIntentRequest b) =>
        (a.Kind, a.RequestCode, Lasting(a.Flags), a.ResolvedType) == (b.Kind, b.RequestCode, Lasting(b.Flags), b.ResolvedType)
        && a.Intent.FilterEquals(b.Intent);

    /// <summary>The sender fills in what is not set, but never the component or the selector. The creator's extras win.</summary>
    public static Intent FillIn(PendingIntentRequest request, Intent? other)
    {
        var own = request.Intent;
        if (other is null || request.Flags.HasFlag(Immutable))
            return own;
        var takesData = own is { Data: null, Type: null };
        return own with
        {
            Action = own.Action ?? other.Action,
            Data = takesData ? other.Data : own.Data,
            Type = takesData ? other.Type : own.Type,
            Identifier = own.Identifier ?? other.Identifier,
            Categories = own.Categories.IsEmpty ? other.Categories : own.Categories,
            Package = own.Package ?? (own.Selector is null ? other.Package : null),
            Flags = own.Flags | other.Flags,
            Extras = own.Extras.Keys.Aggregate(other.Extras, (extras, key) => extras.With(key, own.Extras.Get<object>(key))),
        };
    }
}
