using Spectre.Console;
using Spectre.Console.Rendering;

namespace AndroidActors.Hosting.Cli.Demo;

/// <summary>The tour's layout. Text is never read as markup, so an app cannot style or break it.</summary>
internal sealed class Narrator(IAnsiConsole console, bool onTerminal)
{
    public static readonly TimeSpan AfterScene = TimeSpan.FromMilliseconds(650);
    public static readonly TimeSpan AfterCommand = TimeSpan.FromMilliseconds(120);

    private const int PipedWidth = 100;
    private const int MaxWidth = 120;

    /// <summary>From this width on, the actor tree stands beside the other boxes.</summary>
    private const int Wide = 110;

    public TreeGuide Guide => console.Profile.Capabilities.Unicode ? TreeGuide.Line : TreeGuide.Ascii;

    private BoxBorder Border => console.Profile.Capabilities.Unicode ? BoxBorder.Rounded : BoxBorder.Ascii;

    public static Narrator ForStandardOutput()
    {
        var piped = Console.IsOutputRedirected;
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = piped ? AnsiSupport.No : AnsiSupport.Detect,
            ColorSystem = piped ? ColorSystemSupport.NoColors : ColorSystemSupport.Detect,
            // Spectre would turn escapes back on under a CI service.
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = piped ? PipedWidth : Math.Clamp(console.Profile.Width, 40, MaxWidth);
        console.Profile.Capabilities.Unicode &= !piped;
        return new Narrator(console, !piped);
    }

    public Task PauseAsync(TimeSpan duration, CancellationToken cancellation) =>
        onTerminal ? Task.Delay(duration, cancellation) : Task.CompletedTask;

    public void Headline(string name, string text)
    {
        Show(Look.Text(name, Look.Title));
        Show(Look.Text(text, Look.Quiet));
    }

    public void Title(string title)
    {
        console.WriteLine();
        Show(new Rule($"[bold green]{title.EscapeMarkup()}[/]")
        {
            Justification = Justify.Left,
            Style = Look.Quiet,
            Border = Border,
        });
    }

    public void Say(string text)
    {
        Show(Look.Text(text));
        console.WriteLine();
    }

    public void Command(string command) =>
        Show(new Paragraph().Append("$ ", Look.Quiet).Append(Look.Printable(command), Look.Command));

    /// <summary>Indents what a command printed. A wrapped line of a list hangs under its text.</summary>
    public void Output(string text)
    {
        foreach (var line in text.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            var body = line.TrimStart(' ', '-');
            var grid = new Grid().AddColumn(new GridColumn().NoWrap().PadRight(0)).AddColumn(new GridColumn().PadRight(0));
            Show(grid.AddRow(Look.Text("  " + line[..^body.Length], Look.Quiet), Look.Text(body)));
        }
    }

    public void Show(IRenderable view)
    {
        foreach (var line in Segment.SplitLines(view.Render(RenderOptions.Create(console), console.Profile.Width)))
        {
            var text = onTerminal
                ? line.Aggregate(new Paragraph(), (styled, segment) => styled.Append(segment.Text, segment.Style))
                : new Paragraph(string.Concat(line.Select(segment => segment.Text)).TrimEnd());
            console.Write(text);
            console.WriteLine();
        }
    }

    /// <summary>Lines of a name and a value. A value that does not fit is cut short.</summary>
    public void Table(IReadOnlyList<(string Name, Style Style, string Value)> rows)
    {
        var indent = 3 + rows.Select(row => row.Name.Length).DefaultIfEmpty().Max();
        var room = Math.Max(console.Profile.Width - indent, 4);
        foreach (var (name, style, value) in rows)
        {
            var text = Look.Printable(value).Replace('\n', ' ');
            Show(new Paragraph().Append($"  {name}".PadRight(indent), style)
                .Append(text.Length > room ? text[..(room - 3)] + "..." : text, Look.Quiet));
        }
    }

    /// <summary>Small boxes stand side by side, with a large one below or, where there is room, beside them.</summary>
    public void ShowBoxes(IReadOnlyList<(string Title, IRenderable Body)> small, (string Title, IRenderable Body)? large)
    {
        if (large is { } beside && small.Count > 0 && console.Profile.Width >= Wide)
        {
            SideBySide([new Rows(small.Select(box => Box(box))), Box(beside)]);
            return;
        }
        if (small.Count > 0)
        {
            // Boxes in one row get the height of the tallest.
            var (options, inner) = (RenderOptions.Create(console), (console.Profile.Width / small.Count) - 4);
            var height = 2 + small.Max(box => Segment.SplitLines(box.Body.Render(options, inner)).Count);
            SideBySide([.. small.Select(box => Box(box, height))]);
        }
        if (large is { } below)
            Show(Box(below));
    }

    private void SideBySide(IRenderable[] cells)
    {
        var grid = new Grid();
        foreach (var _ in cells)
            grid.AddColumn(new GridColumn { Width = console.Profile.Width / cells.Length, Padding = new Padding(0) });
        Show(grid.AddRow(cells));
    }

    private Panel Box((string Title, IRenderable Body) box, int? height = null) => new(box.Body)
    {
        Header = new PanelHeader($"[bold] {box.Title.EscapeMarkup()} [/]"),
        Border = Border,
        BorderStyle = Look.Quiet,
        Expand = true,
        Height = height,
    };
}
