using System.Globalization;

namespace AndroidActors.Actors.Boot.Init;

/// <summary>Reads Android's init language. As there, a wrong line is reported and left out, and the rest counts.</summary>
internal sealed class RcParser
{
    public const int MaxLines = 20_000;
    public const int MaxFiles = 100;
    public const int MaxServices = 1000;
    private const int MaxConditions = 32;
    private const string PropertyPrefix = "property:";

    private readonly Func<string, string?> _readImport;
    private readonly ImmutableDictionary<string, string> _properties;
    private readonly HashSet<string> _files = [];
    private readonly List<RcAction> _actions = [];
    private readonly List<RcService> _services = [];
    private readonly List<string> _errors = [];
    private readonly List<string> _missing = [];
    private int _lines;

    private RcParser(Func<string, string?> readImport, ImmutableDictionary<string, string> properties) =>
        (_readImport, _properties) = (readImport, properties);

    /// <param name="file">The file's name, without a folder.</param>
    /// <param name="text">Its text.</param>
    /// <param name="readImport">Gives the text of the file with that name, or null.</param>
    /// <param name="properties">For the paths of imports.</param>
    /// <exception cref="InvalidDataException">The script is past a limit.</exception>
    public static RcScript Parse(
        string file, string text, Func<string, string?> readImport, ImmutableDictionary<string, string> properties)
    {
        var parser = new RcParser(readImport, properties);
        parser.ReadFile(file, text);
        return new([.. parser._actions], [.. parser._services], [.. parser._errors], [.. parser._missing]);
    }

    private static void Limit(int count, int limit, string what)
    {
        if (count > limit)
            throw new InvalidDataException($"it has more {what} than the limit of {limit}");
    }

    /// <summary>A file's imports are read once it has ended.</summary>
    private void ReadFile(string file, string text)
    {
        _files.Add(file);
        Limit(_files.Count, MaxFiles, "files");
        var lines = RcLexer.Lines(file, text, _errors.Add);
        Limit(_lines += lines.Count, MaxLines, "lines");
        var imports = new List<RcLine>();
        for (var start = 0; start < lines.Count;)
        {
            var (head, end) = (lines[start], start + 1);
            while (end < lines.Count && head.Keyword is "on" or "service"
                && lines[end].Keyword is not ("on" or "service" or "import"))
                end++;
            var body = lines.GetRange(start + 1, end - start - 1);
            start = end;
            if (head.Keyword == "on")
                ReadAction(head, body);
            else if (head.Keyword == "service")
                ReadService(head, body);
            else if (head.Keyword != "import")
                Error(head, $"Invalid section keyword found: '{RcLine.Shown(head.Keyword)}' is outside any 'on' or 'service'");
            else if (head.Words.Length != 2)
                Error(head, "single argument needed for import");
            else
                imports.Add(head);
        }
        imports.ForEach(Import);
    }

    private void Import(RcLine line)
    {
        if (PropertyRules.Expand(line.Words[1], _properties, out var error) is not { } path)
        {
            _missing.Add($"{line.Place}: Could not expand import: {error}");
            return;
        }
        var name = path[(path.AsSpan().LastIndexOfAny('/', '\\') + 1)..];
        if (_files.Contains(name))
            return;
        if (_readImport(name) is { } text)
            ReadFile(name, text);
        else
            _missing.Add($"{line.Place}: Could not import file '{RcLine.Shown(path)}': "
                + $"there is no '{RcLine.Shown(name)}' beside {line.File}");
    }

    private void ReadAction(RcLine head, List<RcLine> body)
    {
        var words = head.Words[1..];
        var triggers = words.Where((_, i) => i % 2 == 0).ToList();
        var events = triggers.FindAll(trigger => !trigger.StartsWith(PropertyPrefix, StringComparison.Ordinal));
        var conditions = triggers.FindAll(trigger => trigger.StartsWith(PropertyPrefix, StringComparison.Ordinal))
            .ConvertAll(trigger => trigger[PropertyPrefix.Length..].Split('=', 2));
        Limit(conditions.Count, MaxConditions, "conditions in a trigger");
        var error = words.Length == 0 ? "Actions must have a trigger"
            : words.Where((word, i) => i % 2 == 1 && word != "&&").Any() ? "&& is the only symbol allowed to concatenate actions"
            : events.Contains("") ? "empty trigger is not valid"
            : events.Count > 1 ? "multiple event triggers are not allowed"
            : conditions.Exists(pair => pair.Length < 2) ? "property trigger found without matching '='"
            : conditions.Exists(pair => conditions.Count(other => other[0] == pair[0]) > 1)
                ? "multiple property triggers found for same property"
            : null;
        if (!Accept(head, error))
            return;
        var name = RcLine.Shown(string.Join(' ', words));
        _actions.Add(new(name, events.FirstOrDefault(), [.. conditions.Select(pair => new RcCondition(pair[0], pair[1]))])
        {
            Commands = [.. body.FindAll(line => Accept(line, RcKeywords.CommandError(line)))],
        });
    }

    private void ReadService(RcLine head, List<RcLine> body)
    {
        var error = head.Words.Length < 3 ? "services must have a name and a program"
            : PropertyRules.NameError($"init.svc.{head.Words[1]}") is null ? null
            : $"invalid service name '{RcLine.Shown(head.Words[1])}'";
        if (!Accept(head, error))
            return;
        var service = new RcService(head);
        foreach (var line in body.FindAll(line => Accept(line, RcKeywords.OptionError(line))))
        {
            service = line.Keyword switch
            {
                "class" => service with { Classes = [.. line.Words[1..]] },
                "disabled" => service with { Disabled = true },
                "oneshot" => service with { Oneshot = true },
                "critical" => service with { Critical = true },
                "override" => service with { Overrides = true },
                "onrestart" => service with { OnRestart = service.OnRestart.Add(line with { Words = line.Words[1..] }) },
                "restart_period" =>
                    service with { RestartPeriod = TimeSpan.FromSeconds(int.Parse(line.Words[1], CultureInfo.InvariantCulture)) },
                _ => service,
            };
        }
        var earlier = _services.Find(other => other.Name == service.Name);
        if (earlier is not null && !service.Overrides)
        {
            Error(head, $"ignored duplicate definition of service '{service.Name}'");
            return;
        }
        _services.RemoveAll(other => ReferenceEquals(other, earlier));
        _services.Add(service);
        Limit(_services.Count, MaxServices, "services");
    }

    private bool Accept(RcLine line, string? error)
    {
        if (error is not null)
            Error(line, error);
        return error is null;
    }

    private void Error(RcLine line, string cause) => _errors.Add($"{line.Place}: {cause}");
}
