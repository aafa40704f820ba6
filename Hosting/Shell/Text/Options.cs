using System.Globalization;
using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Hosting.Shell.Text;

/// <summary>
/// Toybox's way with flags: they cluster (<c>-in</c>), take attached values (<c>-n5</c>) and may follow operands.
/// </summary>
internal sealed class Options
{
    private readonly List<(char Flag, string Value)> _given = [];
    private readonly string _command;
    private readonly int _exitCode;

    /// <param name="command">The name for errors.</param>
    /// <param name="arguments">What to read.</param>
    /// <param name="flags">The letters. A colon follows each that takes a value.</param>
    /// <param name="numberFlag">The flag that a bare number such as <c>-5</c> stands for.</param>
    /// <param name="exitCode">The exit code for errors.</param>
    public Options(string command, IEnumerable<string> arguments, string flags, char? numberFlag = null, int exitCode = 1)
    {
        (_command, _exitCode) = (command, exitCode);
        var reader = new ArgumentReader(arguments);
        while (reader.Next() is { } word)
        {
            if (word == "--")
                Operands.AddRange(reader.Rest());
            else if (word is not ['-', _, ..])
                Operands.Add(word);
            else if (numberFlag is { } flag && char.IsAsciiDigit(word[1]))
                _given.Add((flag, word[1..]));
            else
                ReadCluster(word, flags, reader);
        }
    }

    public List<string> Operands { get; } = [];

    public bool Has(char flag) => _given.Exists(given => given.Flag == flag);

    public IEnumerable<string> Values(char flag) => _given.Where(given => given.Flag == flag).Select(given => given.Value);

    /// <summary>The flag's last value as a count, or null if it was not given.</summary>
    public int? Count(char flag) => Values(flag).LastOrDefault() is not { } text ? null
        : int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var count) && count >= 0 ? count
        : throw Error($"-{flag} needs a count, not '{text}'");

    public ShellException Error(string message) => new($"{_command}: {message}", _exitCode);

    private void ReadCluster(string word, string flags, ArgumentReader reader)
    {
        for (var at = 1; at < word.Length; at++)
        {
            var flag = word[at];
            if (flag == ':' || !flags.Contains(flag))
                throw Error($"Unknown option '{(flag == '-' ? word.TrimStart('-') : word[at..])}' (see \"help {_command}\")");
            if (flags.Contains($"{flag}:", StringComparison.Ordinal))
            {
                var value = at + 1 < word.Length ? word[(at + 1)..] : reader.Next();
                _given.Add((flag, value ?? throw Error($"Missing argument to -{flag}")));
                return;
            }
            _given.Add((flag, ""));
        }
    }
}
