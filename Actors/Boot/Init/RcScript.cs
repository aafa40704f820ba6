namespace AndroidActors.Actors.Boot.Init;

/// <summary>One line of an .rc file, as words.</summary>
internal sealed record RcLine(string File, int Number, string[] Words)
{
    private const int LongestShown = 200;

    public string Keyword => Words[0];

    public string Place => $"{File}:{Number}";

    /// <summary>One short line, whatever the file held.</summary>
    public static string Shown(string text) =>
        string.Concat(text.Take(LongestShown).Select(c => char.IsControl(c) ? '?' : c))
            + (text.Length > LongestShown ? "..." : "");

    public override string ToString() => Shown(string.Join(' ', Words));
}

/// <summary>The value <c>*</c> stands for any.</summary>
internal sealed record RcCondition(string Property, string Value);

/// <summary>An <c>on</c> section. With no event, a change of one of its properties triggers it.</summary>
internal sealed record RcAction(string Name, string? Event, ImmutableList<RcCondition> Conditions)
{
    public ImmutableList<RcLine> Commands { get; init; } = [];
}

/// <summary>The programs that have an actor.</summary>
internal enum RcProgram { NotModelled, Logd, ServiceManager, Zygote, SecondaryZygote }

/// <summary>A <c>service</c> section.</summary>
internal sealed record RcService(RcLine Line)
{
    public string Name => Line.Words[1];

    public string Path => Line.Words[2];

    public ImmutableList<string> Classes { get; init; } = ["default"];

    public bool Disabled { get; init; }

    public bool Oneshot { get; init; }

    public bool Critical { get; init; }

    public bool Overrides { get; init; }

    public TimeSpan? RestartPeriod { get; init; }

    public ImmutableList<RcLine> OnRestart { get; init; } = [];

    public RcProgram Program => Path[(Path.LastIndexOf('/') + 1)..] switch
    {
        "logd" when Line.Words.Length == 3 => RcProgram.Logd,
        "servicemanager" => RcProgram.ServiceManager,
        "app_process" or "app_process32" or "app_process64" when Has("--zygote") =>
            Has("--start-system-server") ? RcProgram.Zygote : RcProgram.SecondaryZygote,
        _ => RcProgram.NotModelled,
    };

    private bool Has(string argument) => Array.IndexOf(Line.Words, argument, 3) >= 0;
}

/// <summary>An init script with its imports.</summary>
/// <param name="Actions">In the order in which they were read, which is the order in which they run.</param>
/// <param name="Services">Each name once.</param>
/// <param name="Errors">The lines that were left out as wrong, each with its place and the cause.</param>
/// <param name="MissingImports">The same for imports that lead nowhere, which is usual on Android too.</param>
internal sealed record RcScript(
    ImmutableList<RcAction> Actions, ImmutableList<RcService> Services, ImmutableList<string> Errors,
    ImmutableList<string> MissingImports)
{
    /// <summary>The product's own init.rc.</summary>
    public static RcScript Standard { get; } = ReadStandard();

    /// <summary>
    /// Android defines its daemons in files of their own. So the standard definition stands in for each that this script lacks,
    /// and logd and servicemanager then start as they do in the standard script.
    /// </summary>
    public RcScript WithStandardDaemons()
    {
        var lacking = Standard.Services.RemoveAll(daemon =>
            Services.Exists(own => own.Program == daemon.Program || own.Name == daemon.Name));
        var init = Standard.Actions.Find(action => action.Event == "init")!;
        var starts = init.Commands.FindAll(start => lacking.Exists(daemon => daemon.Name == start.Words[1]));
        return this with
        {
            Services = Services.AddRange(lacking),
            Actions = starts.IsEmpty ? Actions : Actions.Insert(0, init with { Commands = starts }),
        };
    }

    private static RcScript ReadStandard()
    {
        using var reader = new StreamReader(typeof(RcScript).Assembly.GetManifestResourceStream("init.rc")!);
        return RcParser.Parse("init.rc", reader.ReadToEnd(), _ => null, []);
    }
}
