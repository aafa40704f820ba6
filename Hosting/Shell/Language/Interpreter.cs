namespace AndroidActors.Hosting.Shell.Language;

/// <summary>One shell session: it keeps variables and <c>$?</c> from text to text. Run one text at a time.</summary>
/// <remarks>It runs only the commands and opens only the files that it is given, so nothing reaches the host.</remarks>
internal sealed class Interpreter(IEnumerable<ShellCommand> commands, IShellFiles? files = null)
{
    /// <summary>The status of a text that was cancelled, or whose output nobody reads any more.</summary>
    public const int Interrupted = 130;

    private readonly Executor _executor = new(commands, files);
    private readonly ShellState _state = new();

    /// <summary>As <c>set -e</c>: a failure that nothing tests ends the text. The session can still run another.</summary>
    public bool StopOnFailure { get => _state.StopOnFailure; init => _state.StopOnFailure = value; }

    /// <summary>Whether <c>exit</c> or <c>exec</c> has ended the session.</summary>
    public bool Exited { get; private set; }

    /// <summary>The value of <c>$?</c>.</summary>
    public int LastStatus => _state.LastStatus;

    /// <summary>The working directory.</summary>
    public string Directory => _state.Directory;

    /// <inheritdoc cref="ShellState.FirstFailure"/>
    public int FirstFailure => _state.FirstFailure;

    /// <summary>False while a quote, a compound command or a trailing operator is open. Other errors show when it runs.</summary>
    public static bool IsComplete(string text)
    {
        try
        {
            Parser.Parse(text);
            return true;
        }
        catch (ScriptError error)
        {
            return !error.IsIncomplete;
        }
    }

    /// <summary>Gives the last command's status, or 0 for a text with none. A text with a syntax error runs no command.</summary>
    public async Task<int> RunAsync(
        string text, Stream input, Stream output, Stream error, CancellationToken cancellation = default)
    {
        using var interrupt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var shared = new OutputStream(output, onBroken: interrupt.Cancel);
        var errors = error == output ? shared : new OutputStream(error, onBroken: interrupt.Cancel);
        var frame = new Frame(_state, input, shared, errors, interrupt.Token);
        try
        {
            var script = Parser.Parse(text);
            if (script.Items.IsEmpty)
                return 0;
            (_state.LastStatus, var exited) = await _executor.RunShellAsync(script, frame);
            Exited |= exited;
        }
        catch (ScriptError fault)
        {
            await frame.ReportAsync(fault.Message);
            _state.LastStatus = 1;
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            _state.LastStatus = Interrupted;
        }
        return _state.LastStatus;
    }
}
