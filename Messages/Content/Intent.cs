using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Content;

/// <summary>An immutable description of an operation: what to start, or what has happened.</summary>
/// <param name="Action">What to do, such as <see cref="ActionView"/>.</param>
/// <param name="Data">What to do it to.</param>
public sealed record Intent(string? Action = null, AndroidUri? Data = null) : IParcelable
{
    /// <summary>Starts an app at an entry point.</summary>
    public const string ActionMain = "android.intent.action.MAIN";

    /// <summary>Shows the data.</summary>
    public const string ActionView = "android.intent.action.VIEW";

    /// <summary>Marks a filter as open to implicit starts.</summary>
    public const string CategoryDefault = "android.intent.category.DEFAULT";

    /// <summary>Marks a filter as open to links from a browser.</summary>
    public const string CategoryBrowsable = "android.intent.category.BROWSABLE";

    /// <summary>Marks an activity that has an icon in the Launcher.</summary>
    public const string CategoryLauncher = "android.intent.category.LAUNCHER";

    /// <summary>Marks a home screen.</summary>
    public const string CategoryHome = "android.intent.category.HOME";

    /// <summary>The MIME type of the data.</summary>
    public string? Type { get; init; }

    /// <summary>The categories that a filter must all have.</summary>
    public ImmutableArray<string> Categories { get; init; } = [];

    /// <summary>Limits resolution to one package.</summary>
    public string? Package { get; init; }

    /// <summary>The exact target. With one, no filter is consulted.</summary>
    public ComponentName? Component { get; init; }

    /// <summary>An intent that is resolved in place of this one.</summary>
    public Intent? Selector { get; init; }

    /// <summary>Tells apart intents that are otherwise equal.</summary>
    public string? Identifier { get; init; }

    /// <summary>How the intent is to be handled.</summary>
    public IntentFlags Flags { get; init; }

    /// <summary>Further values for the recipient.</summary>
    public Bundle Extras { get; init; } = Bundle.Empty;

    /// <summary>The URI whose provider is asked for the type before the intent is resolved, if there is one.</summary>
    internal AndroidUri? UntypedContent => this is { Component: null, Type: null, Data.Scheme: "content" } ? Data : null;

    /// <summary>The URIs that a SEND or SEND_MULTIPLE shares.</summary>
    internal AndroidUri[] SharedStreams => (Action, Extras.Get<object>("android.intent.extra.STREAM")) switch
    {
        ("android.intent.action.SEND", AndroidUri one) => [one],
        ("android.intent.action.SEND_MULTIPLE", AndroidUri[] many) => many,
        _ => [],
    };

    int IParcelable.ParcelSize =>
        4 + ParcelValue.SizeOf(
            new object?[] { Action, Data, Type, Categories, Package, Component, Selector, Identifier, Extras });

    /// <summary>An explicit intent for this component.</summary>
    public static Intent For(ComponentName component) => new() { Component = component };

    /// <summary>Whether all of these flags are set.</summary>
    public bool Has(IntentFlags flags) => (Flags & flags) == flags;

    /// <summary>Returns an intent that also has these flags.</summary>
    public Intent WithFlags(IntentFlags flags) => this with { Flags = Flags | flags };

    /// <summary>Returns an intent that also has this category.</summary>
    public Intent WithCategory(string category) =>
        Categories.Contains(category) ? this : this with { Categories = Categories.Add(category) };

    /// <summary>Returns an intent that also has this extra.</summary>
    public Intent WithExtra(string key, object? value) => this with { Extras = Extras.With(key, value) };

    /// <summary>Whether two intents are the same to resolution. Flags and extras do not count.</summary>
    public bool FilterEquals(Intent other) =>
        (Action, Data, Type, Identifier, Package, Component)
            == (other.Action, other.Data, other.Type, other.Identifier, other.Package, other.Component)
        && Categories.All(other.Categories.Contains) && other.Categories.All(Categories.Contains);

    /// <summary>Android's text form: <c>Intent { act=... cmp=... }</c>.</summary>
    public override string ToString() => $"Intent {{ {IntentText.Fields(this)} }}";
}
