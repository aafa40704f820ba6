using System.Text;
using AndroidActors.Hosting.Adb.Transport;
using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Hosting.Adb.Services;

/// <summary><c>shell</c> and <c>exec</c>: one command, or a session that reads its commands from the input.</summary>
internal sealed class ShellService
{
    /// <summary>The command is parsed again after each line, to see whether it is complete.</summary>
    private const int LongestCommandInLines = 2000;

    /// <summary>
    /// Without frames, closing the stream is the only way to end the input. The command gets this long to take the rest.
    /// </summary>
    private static readonly TimeSpan HangUpGrace = TimeSpan.FromSeconds(2);

    private readonly Interpreter _shell;
    private readonly AdbStream _stream;
    private readonly Terminal? _terminal;
    private readonly Stream _input;
    private readonly Stream _output;
    private readonly Stream _error;
    private readonly Stream? _exit;

    /// <param name="shell">This stream's own.</param>
    /// <param name="stream">To the client.</param>
    /// <param name="framed">Shell v2, which keeps standard error apart and ends with the exit code.</param>
    /// <param name="terminal">Whether the client asked for a pty. That has one output for both.</param>
    public ShellService(Interpreter shell, AdbStream stream, bool framed, bool terminal)
    {
        (_shell, _stream) = (shell, stream);
        var turn = new SemaphoreSlim(1);
        (_input, _output, _error, _exit) = framed
            ? (new FrameReader(stream), Frames(ShellFrame.Output), Frames(ShellFrame.Error), Frames(ShellFrame.Exit))
            : ((Stream)stream, (Stream)stream, (Stream)stream, (Stream?)null);
        if (terminal)
            _input = _output = _error = _terminal = new Terminal(_input, _output);

        Stream Frames(ShellFrame kind) => new FrameWriter(stream, kind, turn);
    }

    public async Task RunAsync(string command, string hostName)
    {
        _ = _terminal?.RunAsync(_stream.Closed);
        var status = command.Length > 0 ? await ExecuteAsync(command) : await ConverseAsync(hostName);
        if (_exit is not null)
            await _exit.WriteAsync(new[] { (byte)status });
    }

    private async Task<int> ExecuteAsync(string text)
    {
        using var interrupt = CancellationTokenSource.CreateLinkedTokenSource(_terminal?.Interrupt ?? default);
        using var hangUp = _stream.Closed.Register(() => interrupt.CancelAfter(_exit is null ? HangUpGrace : TimeSpan.Zero));
        return await _shell.RunAsync(text, _input, _output, _error, interrupt.Token);
    }

    private async Task<int> ConverseAsync(string hostName)
    {
        while (!_shell.Exited)
        {
            _stream.Closed.ThrowIfCancellationRequested();
            using var interrupt =
                CancellationTokenSource.CreateLinkedTokenSource(_stream.Closed, _terminal?.Interrupt ?? default);
            try
            {
                var prompt = $"{(_shell.LastStatus == 0 ? "" : $"{_shell.LastStatus}|")}{hostName}:{_shell.Directory} $ ";
                if (await ReadCommandAsync(prompt, interrupt.Token) is not { } text)
                    break;
                await ExecuteAsync(text);
            }
            catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
            {
                // Ctrl+C at the prompt drops the lines typed so far.
            }
            catch (InvalidDataException tooLong)
            {
                await _error.WriteAsync(Encoding.UTF8.GetBytes($"{ScriptError.Prefix}{tooLong.Message}\n"));
                return 1;
            }
        }
        return _shell.LastStatus;
    }

    /// <summary>
    /// One line, or as many as an open quote or loop needs. It reads by the byte, since the rest is its commands' input.
    /// </summary>
    private async Task<string?> ReadCommandAsync(string prompt, CancellationToken cancellation)
    {
        List<byte> bytes = [];
        var (next, lines) = (new byte[1], 0);
        while (true)
        {
            if (_terminal is not null && bytes is [] or [.., (byte)'\n'])
                await _terminal.WriteAsync(Encoding.UTF8.GetBytes(bytes.Count == 0 ? prompt : "> "), cancellation);
            if (await _input.ReadAsync(next, cancellation) == 0)
                return bytes.Count == 0 ? null : Encoding.UTF8.GetString([.. bytes]);
            bytes.Add(next[0]);
            if (bytes.Count > Limits.ScriptLength || (next[0] == '\n' && ++lines > LongestCommandInLines))
                throw new InvalidDataException(
                    $"a command is longer than {Limits.ScriptLength} bytes or {LongestCommandInLines} lines");
            if (next[0] == '\n' && Encoding.UTF8.GetString([.. bytes]) is var text && Interpreter.IsComplete(text))
                return text;
        }
    }
}
