using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Inspector.Sessions;

/// <summary>A command of a saved script.</summary>
internal sealed record ScriptLine(string Text)
{
    /// <summary>For an install from the host's files, which the check must not give a shell: the app that it installs.</summary>
    public Func<AppPackage>? App { get; init; }

    /// <summary>Why it is only a comment; null if it runs.</summary>
    public string? LeftOut { get; init; }

    /// <summary>One word for the shell, whatever the text.</summary>
    public static string Quote(string text) =>
        text.Length > 0 && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_' or '-' or '/' or ':')
            ? text
            : $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public static string Comment(string text) => "# " + text.TrimEnd().ReplaceLineEndings("\n# ");

    public override string ToString() => LeftOut is null ? Text : Comment($"{LeftOut}\n{Text}");
}

/// <summary>One action, and the expectations that held after it.</summary>
/// <param name="Pause">The time since the action before it ended.</param>
/// <param name="Lines">The action, and then its expectations.</param>
internal sealed record SessionStep(TimeSpan Pause, ImmutableArray<ScriptLine> Lines);
