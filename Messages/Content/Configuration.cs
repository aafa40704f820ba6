using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Content;

/// <summary>The device settings that an activity is created for.</summary>
public sealed record Configuration : IParcelable
{
    /// <summary>Whether the screen is wider than it is tall.</summary>
    public bool Landscape { get; init; }

    /// <summary>A language tag.</summary>
    public string Locale { get; init; } = "en-US";

    /// <summary>The user's factor for text sizes.</summary>
    public double FontScale { get; init; } = 1;

    /// <summary>Whether the dark theme is on.</summary>
    public bool Night { get; init; }

    /// <summary>The four values, in a few words.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{(Landscape ? "landscape" : "portrait")} {Locale} font-scale={FontScale} {(Night ? "night" : "day")}");

    /// <summary>Turning the screen also swaps its sides, and Android counts every new locale as a new layout direction.</summary>
    internal ConfigChanges Diff(Configuration other) =>
        (Landscape != other.Landscape ? ConfigChanges.Orientation | ConfigChanges.ScreenSize : 0)
        | (Locale != other.Locale ? ConfigChanges.Locale | ConfigChanges.LayoutDirection : 0)
        | (FontScale != other.FontScale ? ConfigChanges.FontScale : 0)
        | (Night != other.Night ? ConfigChanges.UiMode : 0);
}
