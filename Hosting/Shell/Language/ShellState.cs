using System.Text;

namespace AndroidActors.Hosting.Shell.Language;

/// <summary>The variables and options of a shell. A subshell works on a copy.</summary>
internal sealed class ShellState
{
    private ImmutableDictionary<string, string> _variables = [];
    private ImmutableHashSet<string> _exported = [];
    private long _space;

    public int LastStatus { get; set; }

    /// <summary>The status of the last <c>$(...)</c>, which is also that of a command that only assigns.</summary>
    public int SubstitutionStatus { get; set; }

    /// <summary>The working directory.</summary>
    public string Directory { get; set; } = "/";

    /// <summary>The status at which <c>set -e</c> first stopped, or would have; 0 if there was none.</summary>
    public int FirstFailure { get; set; }

    public bool StopOnFailure { get; set; }
    public bool PipeFail { get; set; }

    /// <summary>How many <c>sh -c</c> lie around this shell.</summary>
    public int Depth { get; private init; }

    /// <summary>The characters at which unquoted expansions split.</summary>
    public string Separators => this["IFS"] ?? " \t\n";

    public IEnumerable<KeyValuePair<string, string>> Exported =>
        _variables.Where(variable => _exported.Contains(variable.Key)).OrderBy(variable => variable.Key, StringComparer.Ordinal);

    /// <summary>A variable's value. Null means unset.</summary>
    public string? this[string name]
    {
        get => _variables.GetValueOrDefault(name);
        set
        {
            var space = _space - (this[name]?.Length + name.Length ?? 0) + (value?.Length + name.Length ?? 0);
            if (space > Limits.VariableSpace)
                throw new ScriptError($"{name}: variables may hold at most {Limits.VariableSpace} characters");
            _space = space;
            _variables = value is null ? _variables.Remove(name) : _variables.SetItem(name, value);
            _exported = value is null ? _exported.Remove(name) : _exported;
        }
    }

    public void Export(string name)
    {
        this[name] ??= "";
        _exported = _exported.Add(name);
    }

    /// <summary>Puts a variable back as it was in an earlier copy.</summary>
    public void Restore(string name, ShellState earlier)
    {
        this[name] = earlier[name];
        _exported = earlier._exported.Contains(name) ? _exported : _exported.Remove(name);
    }

    public ShellState Fork() => (ShellState)MemberwiseClone();

    /// <summary>A new shell, which inherits only what was exported.</summary>
    public ShellState Spawn()
    {
        if (Depth == Limits.NestedShells)
            throw new ScriptError($"shells are nested more than {Limits.NestedShells} deep");
        var child = new ShellState { Depth = Depth + 1, Directory = Directory, _exported = _exported };
        foreach (var (name, value) in Exported)
            child[name] = value;
        return child;
    }
}

/// <summary>Where a command runs: its shell, its streams and what surrounds it.</summary>
internal sealed record Frame(ShellState State, Stream Input, Stream Output, Stream Error, CancellationToken Cancellation)
{
    /// <summary>Whether something tests the command's status, so that a failure does not end the text.</summary>
    public bool IsTested { get; init; }

    public int LoopDepth { get; init; }

    public Task ReportAsync(string message) =>
        message.Length == 0 ? Task.CompletedTask : Error.WriteAsync(Encoding.UTF8.GetBytes(message + "\n")).AsTask();
}
