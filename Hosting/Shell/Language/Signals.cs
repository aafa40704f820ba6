namespace AndroidActors.Hosting.Shell.Language;

/// <summary>Unwinds the interpreter. Unlike a command's failure, it does not stop at the command.</summary>
internal abstract class ShellSignal(string? message = null) : Exception(message);

/// <summary>
/// A fault of the text itself, such as bad syntax or a limit. It ends the text, or its subshell, with status 1.
/// </summary>
internal sealed class ScriptError(string message, bool isIncomplete = false) : ShellSignal($"{Prefix}{message}")
{
    public const string Prefix = "/system/bin/sh: ";

    /// <summary>Whether more text could mend it.</summary>
    public bool IsIncomplete { get; } = isIncomplete;
}

/// <summary><c>exit</c>, which ends the session, or a failure under <c>set -e</c>, which ends only the text.</summary>
internal sealed class StopSignal(int status, bool endsSession) : ShellSignal
{
    public int Status { get; } = status;
    public bool EndsSession { get; } = endsSession;
}

/// <summary><c>break</c> or <c>continue</c>, for the loop at this depth.</summary>
internal sealed class LoopSignal(int depth, bool breaks) : ShellSignal
{
    public int Depth { get; } = depth;
    public bool Breaks { get; } = breaks;
}
