using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Content;

/// <summary>The intents that a component accepts. All data elements of a manifest filter pool into these lists.</summary>
public sealed record IntentFilter : IParcelable
{
    /// <summary>The actions, of which an intent must have one.</summary>
    public ImmutableArray<string> Actions { get; init; } = [];

    /// <summary>The categories that an intent may have.</summary>
    public ImmutableArray<string> Categories { get; init; } = [];

    /// <summary>MIME types, as written: <c>image/png</c>, <c>image/*</c> or <c>*/*</c>.</summary>
    public ImmutableArray<string> Types { get; init; } = [];

    /// <summary>URI schemes.</summary>
    public ImmutableArray<string> Schemes { get; init; } = [];

    /// <summary>Hosts and ports. They count only with a scheme.</summary>
    public ImmutableArray<FilterAuthority> Authorities { get; init; } = [];

    /// <summary>Paths. They count only with a host.</summary>
    public ImmutableArray<DataPattern> Paths { get; init; } = [];

    /// <summary>Scheme-specific parts. One that matches makes hosts and paths irrelevant.</summary>
    public ImmutableArray<DataPattern> SchemeSpecificParts { get; init; } = [];

    /// <summary>Higher priorities come first.</summary>
    public int Priority { get; init; }

    /// <summary>The filter's line in its manifest, or 0.</summary>
    internal int Line { get; init; }

    /// <summary>The data elements as written, so that an explanation can show which ones pooled.</summary>
    internal ImmutableArray<DataElement> DataElements { get; init; } = [];
}

/// <summary>A host that a filter accepts.</summary>
/// <param name="Host">The host. A leading <c>*</c> matches any prefix.</param>
/// <param name="Port">The port, or -1 for any.</param>
public sealed record FilterAuthority(string Host, int Port = -1);

/// <summary>A pattern for a path or a scheme-specific part.</summary>
/// <param name="Kind">How the text is compared.</param>
/// <param name="Text">The pattern, after the resource compiler's escapes.</param>
public sealed record DataPattern(PatternKind Kind, string Text);

/// <summary>How a <see cref="DataPattern"/> is compared.</summary>
public enum PatternKind
{
    /// <summary><c>android:path</c>: the whole text.</summary>
    Literal,

    /// <summary><c>android:pathPrefix</c>.</summary>
    Prefix,

    /// <summary><c>android:pathPattern</c>: <c>.</c> and <c>*</c>, without backtracking.</summary>
    SimpleGlob,

    /// <summary><c>android:pathAdvancedPattern</c>: also sets, <c>+</c> and counts, without backtracking.</summary>
    AdvancedGlob,

    /// <summary><c>android:pathSuffix</c>.</summary>
    Suffix,
}

/// <summary>One <c>&lt;data&gt;</c> element of a manifest filter.</summary>
internal sealed record DataElement(int Line, string? Scheme, FilterAuthority? Authority, ImmutableArray<DataPattern> Paths);
