namespace AndroidActors.Messages.Content;

/// <summary>An intent as Android's logs and commands print it.</summary>
internal static class IntentText
{
    /// <summary>The text between the braces. Absent parts are left out.</summary>
    public static string Fields(Intent intent)
    {
        string?[] parts =
        [
            intent.Action is null ? null : $"act={intent.Action}",
            intent.Categories.IsEmpty ? null : $"cat=[{string.Join(',', intent.Categories.OrderBy(JavaHash))}]",
            intent.Data is null ? null : $"dat={intent.Data.ToSafeString()}",
            intent.Type is null ? null : $"typ={intent.Type}",
            intent.Identifier is null ? null : $"id={intent.Identifier}",
            intent.Flags == 0 ? null : $"flg=0x{(int)intent.Flags:x}",
            intent.Package is null ? null : $"pkg={intent.Package}",
            intent.Component is null ? null : $"cmp={intent.Component}",
            intent.Extras.Count == 0 ? null : "(has extras)",
            intent.Selector is null ? null : $"sel={Fields(intent.Selector)}}}",
        ];
        return string.Join(' ', parts.OfType<string>());
    }

    // Android keeps categories in an ArraySet, which is ordered by hash code.
    private static int JavaHash(string text) => text.Aggregate(0, (hash, c) => (31 * hash) + c);
}
