using Spectre.Console;

namespace AndroidActors.Hosting.Cli.Demo;

/// <summary>The tour's styles. They keep to the terminal's own 16 colours, which suit its background.</summary>
internal static class Look
{
    public static readonly Style Title = new(Color.Green, decoration: Decoration.Bold);
    public static readonly Style Command = new(Color.Teal, decoration: Decoration.Bold);
    public static readonly Style Quiet = new(Color.Grey);
    public static readonly Style Strong = new(decoration: Decoration.Bold);
    public static readonly Style Born = new(Color.Green, decoration: Decoration.Bold);
    public static readonly Style Waiting = new(Color.Olive);
    public static readonly Style Dead = new(Color.Red);

    public static Text Text(string text, Style? style = null) => new(Printable(text), style);

    /// <summary>An app's text must not reach the terminal as an escape sequence.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c));
}
