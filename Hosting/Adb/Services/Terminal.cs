using System.Text;
using System.Threading.Channels;
using AndroidActors.Hosting.Adb.Transport;

namespace AndroidActors.Hosting.Adb.Services;

/// <summary>
/// What a pty does between the client's raw keys and the shell: echo, erasing, Ctrl+C, Ctrl+D, and CR LF on the way out.
/// </summary>
internal sealed class Terminal(Stream keys, Stream screen) : DuplexStream
{
    /// <summary>As on Linux, further characters of a line are dropped.</summary>
    private const int LongestLine = 4095;

    private const int LinesKept = 256;
    private const byte ControlC = 3;
    private const byte ControlD = 4;

    private readonly Channel<byte> _typed = Channel.CreateBounded<byte>(64 << 10);
    private readonly List<byte> _line = [];
    private readonly List<byte> _echo = [];
    private readonly List<byte[]> _history = [];
    private CancellationTokenSource _interrupt = new();
    private ReadOnlyMemory<byte> _unread;
    private Escape _escape;
    private int _recalled;
    private byte _previous;

    private enum Escape { None, Begun, Sequence }

    /// <summary>Fires at the next Ctrl+C.</summary>
    public CancellationToken Interrupt => Volatile.Read(ref _interrupt).Token;

    /// <summary>Takes keys until they end. Only Ctrl+C acts at once; the others wait, unechoed, until something reads.</summary>
    public async Task RunAsync(CancellationToken closed)
    {
        try
        {
            for (var buffer = new byte[4096]; await keys.ReadAsync(buffer, closed) is > 0 and var count;)
            {
                foreach (var key in buffer[..count])
                    await (key == ControlC ? InterruptAsync(closed) : _typed.Writer.WriteAsync(key, closed));
            }
        }
        catch (Exception gone) when (gone is IOException or OperationCanceledException)
        {
            // The stream has ended, and the shell hears that by itself.
        }
        finally
        {
            _typed.Writer.Complete();
        }
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (_unread.IsEmpty)
            _unread = await ReadLineAsync(cancellationToken);
        var count = Math.Min(buffer.Length, _unread.Length);
        _unread[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        // Latin-1 keeps one character for each byte.
        var text = Encoding.Latin1.GetString(buffer.Span).Replace("\n", "\r\n", StringComparison.Ordinal);
        return screen.WriteAsync(Encoding.Latin1.GetBytes(text), cancellationToken);
    }

    private static bool StartsCharacter(byte value) => (value & 0xc0) != 0x80;

    private async ValueTask InterruptAsync(CancellationToken closed)
    {
        while (_typed.Reader.TryRead(out _))
        {
        }
        await WriteAsync("^C\n"u8.ToArray(), closed);
        await Interlocked.Exchange(ref _interrupt, new()).CancelAsync();
    }

    /// <summary>Ctrl+D hands over what there is, so on an empty line it ends the input, for this reader only.</summary>
    private async Task<byte[]> ReadLineAsync(CancellationToken cancellation)
    {
        _line.Clear();
        _escape = Escape.None;
        for (var ended = false; !ended && await _typed.Reader.WaitToReadAsync(cancellation);)
        {
            _echo.Clear();
            while (!ended && _echo.Count < LongestLine && _typed.Reader.TryRead(out var key))
            {
                (var isEnter, _previous) = (key == '\r' || (key == '\n' && _previous != '\r'), key);
                ended = isEnter || key == ControlD;
                if (isEnter)
                    Enter();
                else
                    Edit(key);
            }
            await WriteAsync(_echo.ToArray(), cancellation);
        }
        return [.. _line];
    }

    private void Edit(byte key)
    {
        switch (_escape, (char)key)
        {
            case (Escape.Begun, var letter):
                _escape = letter is '[' or 'O' ? Escape.Sequence : Escape.None;
                break;
            case (Escape.Sequence, var letter):
                _escape = letter >= '@' ? Escape.None : Escape.Sequence;
                if (letter is 'A' or 'B')
                    Recall(letter == 'A' ? -1 : 1);
                break;
            case (_, '\e'):
                _escape = Escape.Begun;
                break;
            case (_, '\b' or '\u007f'):
                EraseFrom(_line.FindLastIndex(StartsCharacter));
                break;
            case (_, '\u0015'):
                EraseFrom(0);
                break;
            case (_, '\u0017'):
                EraseFrom(_line.ToArray().AsSpan().TrimEnd((byte)' ').LastIndexOf((byte)' ') + 1);
                break;
            case (_, >= ' ' or '\t') when _line.Count < LongestLine:
                _line.Add(key);
                _echo.Add(key);
                break;
        }
    }

    private void EraseFrom(int start)
    {
        for (; _line.Count > Math.Max(start, 0); _line.RemoveAt(_line.Count - 1))
            _echo.AddRange(StartsCharacter(_line[^1]) ? "\b \b"u8 : []);
    }

    private void Enter()
    {
        if (_line.Count > 0)
            _history.Add([.. _line]);
        if (_history.Count > LinesKept)
            _history.RemoveAt(0);
        _recalled = _history.Count;
        _line.Add((byte)'\n');
        _echo.Add((byte)'\n');
    }

    private void Recall(int step)
    {
        _recalled = Math.Clamp(_recalled + step, 0, _history.Count);
        EraseFrom(0);
        _line.AddRange(_history.ElementAtOrDefault(_recalled) ?? []);
        _echo.AddRange(_line);
    }
}
