using System.Globalization;

namespace AndroidActors.Hosting.Shell.Language;

/// <summary>
/// Hands a command its arguments one by one. What is missing, malformed or left over is a <see cref="ShellException"/>.
/// </summary>
internal sealed class ArgumentReader(IEnumerable<string> arguments)
{
    private readonly ImmutableArray<string> _arguments = [.. arguments];
    private int _at;

    /// <summary>The exit code of its errors. Android's service commands, such as <c>am</c> and <c>pm</c>, give 255.</summary>
    public int ExitCode { get; init; } = 255;

    public bool IsEmpty => _at == _arguments.Length;

    public string? Peek() => IsEmpty ? null : _arguments[_at];

    public string? Next() => IsEmpty ? null : _arguments[_at++];

    /// <summary>Takes the next argument if it is this one.</summary>
    public bool Take(string argument) => Peek() == argument && Next() is not null;

    /// <summary>The next argument if it is an option. <c>--</c> is consumed and gives null.</summary>
    public string? NextOption() => !Take("--") && Peek() is ['-', _, ..] ? Next() : null;

    /// <summary>The next argument. The error names it by <paramref name="what"/>, such as "PACKAGE".</summary>
    public string NextRequired(string? what = null) => Next() ?? throw Error(
        $"Argument expected{(_at > 0 ? $" after \"{_arguments[_at - 1]}\"" : "")}{(what is null ? "" : $": {what}")}");

    public int NextInt(string what)
    {
        var text = NextRequired(what);
        return int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Error($"Bad number for {what}: {text}");
    }

    /// <summary>Takes all that are left.</summary>
    public ImmutableArray<string> Rest()
    {
        var rest = _arguments[_at..];
        _at = _arguments.Length;
        return rest;
    }

    /// <summary>Rejects any that are left.</summary>
    public void End()
    {
        if (Peek() is { } extra)
            throw extra is ['-', _, ..] ? UnknownOption(extra) : Error($"Unexpected argument: {extra}");
    }

    public ShellException UnknownOption(string option) => Error($"Unknown option: {option}");

    private ShellException Error(string message) => new(message, ExitCode);
}
