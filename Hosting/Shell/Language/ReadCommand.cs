using System.Text;

namespace AndroidActors.Hosting.Shell.Language;

/// <summary>The <c>read</c> builtin.</summary>
internal static class ReadCommand
{
    public static async Task<int> RunAsync(BuiltinCall call)
    {
        var raw = call.Arguments is ["-r", ..];
        string[] names =
            [.. call.Arguments.Skip(raw ? 1 : 0).Select(name => Builtins.Name("read", name)).DefaultIfEmpty("REPLY")];
        var (line, complete) = await ReadLineAsync(call.Frame, raw);

        var state = call.Frame.State;
        var separators = state.Separators.ToCharArray();
        var spaces = separators.Where(char.IsWhiteSpace).ToArray();
        line = Trim(line);
        foreach (var name in names[..^1])
        {
            var end = line.IndexOfAny(separators) is >= 0 and var found ? found : line.Length;
            state[name] = line[..end];
            line = Trim(line[end..]);
            line = line.IndexOfAny(separators) == 0 ? Trim(line[1..]) : line;
        }
        state[names[^1]] = line;
        return complete ? 0 : 1;

        // With no characters given, Trim would take all white space.
        string Trim(string text) => spaces.Length == 0 ? text : text.Trim(spaces);
    }

    /// <summary>Reads a byte at a time, so that the rest of the input stays for the next command.</summary>
    private static async Task<(string Line, bool Complete)> ReadLineAsync(Frame frame, bool raw)
    {
        List<byte> line = [];
        var (next, escaped) = (new byte[1], false);
        while (await frame.Input.ReadAsync(next, frame.Cancellation).AsTask().WaitAsync(frame.Cancellation) == 1)
        {
            if (next[0] == '\n' && !escaped)
                return (Encoding.UTF8.GetString([.. line]), true);
            escaped = !raw && !escaped && next[0] == '\\';
            if (!escaped && next[0] != '\n')
                line.Add(next[0]);
            if (line.Count > Limits.ValueLength)
                throw new ScriptError($"read: a line is longer than {Limits.ValueLength} bytes");
        }
        return (Encoding.UTF8.GetString([.. line]), false);
    }
}
