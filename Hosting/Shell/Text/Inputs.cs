using System.Runtime.CompilerServices;
using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Hosting.Shell.Text;

/// <summary>How the text commands read: as bytes, so that what passes through them is not changed.</summary>
internal static class Inputs
{
    /// <summary>Visits each file, or standard input for none and for <c>-</c>. False if one could not be opened.</summary>
    public static async Task<bool> ForEachAsync(
        string command, CommandContext context, Options options, IShellFiles? files, Func<string, Stream, Task> visit)
    {
        var allOpened = true;
        foreach (var path in options.Operands.DefaultIfEmpty("-"))
        {
            Stream? file;
            try
            {
                file = path == "-" ? null : ShellFiles.Read(files, path, $"{command}: ", context.Locate(path));
            }
            catch (ShellException error)
            {
                allOpened = false;
                if (!options.Has('s'))
                    await context.Err.WriteLineAsync(error.Message);
                continue;
            }
            await using (file)
                await visit(path, file ?? context.Input);
        }
        return allOpened;
    }

    /// <summary>The input as it arrives. A chunk is valid until the next is asked for.</summary>
    public static async IAsyncEnumerable<ReadOnlyMemory<byte>> ChunksAsync(
        Stream input, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var buffer = new byte[16 * 1024];
        // A terminal's read ignores cancellation, so the wait for it is cancelled too.
        while (await input.ReadAsync(buffer, cancellation).AsTask().WaitAsync(cancellation) is > 0 and var count)
            yield return buffer.AsMemory(0, count);
    }

    /// <summary>Each line with its line feed, which only the last may lack.</summary>
    public static async IAsyncEnumerable<byte[]> LinesAsync(Stream input, [EnumeratorCancellation] CancellationToken cancellation)
    {
        List<byte> line = [];
        await foreach (var chunk in ChunksAsync(input, cancellation))
        {
            var rest = chunk;
            while (rest.Span.IndexOf((byte)'\n') + 1 is > 0 and var length)
            {
                yield return [.. line, .. rest.Span[..length]];
                line.Clear();
                rest = rest[length..];
            }
            line.AddRange(rest.Span);
            if (line.Count > Limits.ValueLength)
                throw new IOException($"a line is longer than {Limits.ValueLength} bytes");
        }
        if (line.Count > 0)
            yield return [.. line];
    }
}
