namespace AndroidActors.Actors.Packages.Parsing.Gradle;

/// <summary>What scripts assign, by dotted name such as <c>android.defaultConfig.targetSdk</c>. Nothing is run.</summary>
internal sealed class GradleValues
{
    private const int MaxScripts = 64, MaxMapDepth = 4, MaxValues = 20_000;

    /// <summary>A null value is assigned, but not literal.</summary>
    private readonly OrderedDictionary<string, object?> _values = [];
    private readonly HashSet<string> _conditional = [];
    private readonly HashSet<string> _scripts = [];

    public IEnumerable<string> Names => _values.Keys;

    public string? this[string name] => GradleExpression.TextOf(_values.GetValueOrDefault(name));

    public bool IsAssigned(string name) => _values.ContainsKey(name) || IsConditional(name);

    /// <summary>A branch assigns it too. The value is the one from outside all branches.</summary>
    public bool IsConditional(string name) => _conditional.Contains(name);

    public void Set(string name, object? value)
    {
        if (_values.Count < MaxValues)
            _values[name] = value;
    }

    /// <summary>Reads a script with the scripts and plugins that it applies. Paths are relative to the module.</summary>
    public void ReadScript(string? path, string module, Dictionary<string, string>? plugins = null)
    {
        if (!File.Exists(path) || _scripts.Count == MaxScripts || !_scripts.Add(Path.GetFullPath(path) + module))
            return;
        foreach (var statement in GradleStatement.ReadFile(path, isPluginClass: Path.GetExtension(path) == ".kt"))
        {
            if (statement.Conditional || (AppliedScript(statement, module) ?? AppliedPlugin(statement, plugins)) is not { } file)
                Read(statement);
            else
                ReadScript(file, module, plugins);
        }
    }

    /// <summary>Reads the <c>const val</c> declarations of a Kotlin file, and each <c>val</c> of its objects.</summary>
    public void ReadConstants(string path)
    {
        foreach (var statement in GradleStatement.ReadFile(path))
        {
            var keyword = statement.Scope.Length == 0 ? "const" : "val";
            if (!statement.Conditional && Array.Exists(statement.Tokens, token => token.Code == keyword))
                Read(statement);
        }
    }

    /// <summary>The string, or the value of the name, that follows an opening such as <c>(plugin =</c>.</summary>
    public string? FirstText(ReadOnlySpan<Token> tokens)
    {
        while (tokens is [{ Code: "(" or "=" or ":" or "plugin" }, ..])
            tokens = tokens[1..];
        return tokens is [{ IsString: true } text, ..] ? text.Text : GradleNames.Read(ref tokens) is { } name ? this[name] : null;
    }

    private string? AppliedPlugin(GradleStatement statement, Dictionary<string, string>? plugins)
    {
        var id = statement.Tokens switch
        {
            [.., { Code: "false" }] => null,
            [{ Code: "id" or "alias" }, .. var rest] when statement.Scope == "plugins" => FirstText(rest),
            [{ Code: "apply" }, .. var rest] => FirstText(rest),
            [{ Code: "pluginManager" or "plugins" }, { Code: "." }, { Code: "apply" }, .. var rest] => FirstText(rest),
            _ => null,
        };
        return id is null ? null : plugins?.GetValueOrDefault(id);
    }

    private string? AppliedScript(GradleStatement statement, string module)
    {
        ReadOnlySpan<Token> tokens = statement.Tokens;
        if (tokens is not [{ Code: "apply" }, .. var arguments]
            || Unwrap(arguments) is not [{ Code: "from" }, { Code: ":" or "=" }, .. var file])
        {
            return null;
        }

        if (file is [{ Code: "rootProject" }, { Code: "." }, { Code: "file" }, ..])
            module = this["rootDir"] ?? module;
        var call = file.IndexOf(new Token(TokenKind.Word, "file"));
        return Evaluate(file[(call + 1)..], statement.Scope) is string path && !path.Contains('\0')
            ? Path.Combine(module, path)
            : null;
    }

    private void Read(GradleStatement statement)
    {
        ReadOnlySpan<Token> tokens = statement.Tokens;

        // What a branch or a function declares is its own.
        if (statement.Conditional && tokens[0].Code is "def" or "val" or "var")
            return;

        // Modifiers and a type: every word before the one that is assigned.
        var words = Array.FindIndex(statement.Tokens, token => token.Kind != TokenKind.Word || token.Code == "by");
        if (words > 1 && (tokens[words].Code is "=" or "by" || tokens[words - 2].Code is "val" or "var"))
            tokens = tokens[(words - 1)..];

        if (GradleNames.Read(ref tokens) is not { } name)
            return;
        if (tokens is [{ Code: ":" }, ..])
            tokens = tokens[Math.Max(0, tokens.IndexOfAny(new Token(TokenKind.Symbol, "="), new Token(TokenKind.Word, "by")))..];

        switch (tokens)
        {
            case [{ Code: "by" }, { Code: "extra" }, { Code: "(" or "{" }, .. var initial, _]:
                Assign(statement, name, initial);
                break;
            case [{ Code: "by" }, ..]:
                break;
            case [{ Code: "=" or "+=" }, .. var value]:
                Assign(statement, name, value, appends: tokens[0].Code == "+=");
                break;
            case [{ Code: "." }, var method, { Code: "(" }, ..]:
                Call(statement, name, method.Text, Unwrap(tokens[2..]));
                break;
            default:
                var dot = name.LastIndexOf('.');
                Call(statement, name[..Math.Max(0, dot)], name[(dot + 1)..], Unwrap(tokens));
                break;
        }
    }

    private void Call(GradleStatement statement, string target, string method, ReadOnlySpan<Token> arguments)
    {
        // Kotlin allows a comma after the last argument, and their names before them.
        var values = GradleLexer.Split(arguments, ",").FindAll(value => value.Length > 0)
            .ConvertAll(value => value is [_, { Code: "=" }, .. var named] ? named : value);
        switch (method, values)
        {
            case ("set" or "put", [[{ IsString: true } key], var value]):
                Assign(statement, GradleNames.Join(target, key.Text), value);
                break;
            case ("resValue", [[{ IsString: true } type], [{ IsString: true } key], var value]):
                Assign(statement, GradleNames.Join(target, $"@{type.Text}/{key.Text}"), value);
                break;
            case ("set" or "putAll", _):
                Assign(statement, target, arguments);
                break;
            case ("addManifestPlaceholders" or "setManifestPlaceholders", _):
                Assign(statement, GradleNames.Join(target, "manifestPlaceholders"), arguments);
                break;
            default:
                Assign(statement, GradleNames.Join(target, method), arguments);
                break;
        }
    }

    /// <summary>A map assigns each of its keys, and a list each of its items under a number.</summary>
    private void Assign(GradleStatement statement, string name, ReadOnlySpan<Token> value, bool appends = false, int depth = 0)
    {
        var key = GradleNames.Join(statement.Scope, name);
        var items = value switch
        {
            [{ Code: "[" }, .. var inner, _] when GradleLexer.Closing(value) == value.Length - 1 => GradleLexer.Split(inner, ","),
            [{ Code: "mapOf" or "mutableMapOf" or "hashMapOf" or "listOf" or "setOf" }, .. var call] =>
                GradleLexer.Split(Unwrap(call), ","),
            _ when GradleLexer.Split(value, ",") is var bare && (bare.Count > 1 || value is [_, { Code: ":" }, ..]) => bare,
            _ => null,
        };
        if (items is not null && depth < MaxMapDepth)
        {
            foreach (var item in items)
            {
                if (item is [var entry, { Code: ":" or "to" }, .. var entryValue])
                    Assign(statement, GradleNames.Join(name, entry.Text), entryValue, depth: depth + 1);
                else if (item.Length > 0)
                    Assign(statement, $"{name}.{_values.Count}", item, depth: depth + 1);
            }
        }
        else if (statement.Conditional)
        {
            _conditional.Add(key);
        }
        else
        {
            var result = Evaluate(value, statement.Scope, into: key);
            Set(key, appends && _values.TryGetValue(key, out var old) ? Appended(old, result) : result);
        }
    }

    private static string? Appended(object? old, object? more) =>
        old is string a && more is string b && a.Length < 4096 ? a + b : null;

    /// <summary>A name is looked up in the innermost block first. If a branch may change it, the result is unsure too.</summary>
    private object? Evaluate(ReadOnlySpan<Token> tokens, string scope, string? into = null) => new GradleExpression(name =>
    {
        for (var outer = scope; ; outer = outer[..Math.Max(0, outer.LastIndexOf('.'))])
        {
            var key = GradleNames.Join(outer, name);
            if (into is not null && IsConditional(key))
                _conditional.Add(into);
            if (_values.TryGetValue(key, out var value) || outer.Length == 0)
                return value;
        }
    }).Evaluate(tokens);

    private static ReadOnlySpan<Token> Unwrap(ReadOnlySpan<Token> tokens) =>
        tokens is [{ Code: "(" }, .. var inner, _] && GradleLexer.Closing(tokens) == tokens.Length - 1 ? inner : tokens;
}
