using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Content;

/// <summary>A URI as Android reads it: any text is accepted, and nothing is normalised.</summary>
public sealed record AndroidUri : IParcelable
{
    private readonly string _text;

    private AndroidUri(string text) => _text = text;

    int IParcelable.ParcelSize => 4 + ParcelValue.SizeOf(_text);

    /// <summary>Wraps the text. Never fails.</summary>
    public static AndroidUri Parse(string text) => new(text);

    /// <summary>The text as it was given.</summary>
    public override string ToString() => _text;
}
