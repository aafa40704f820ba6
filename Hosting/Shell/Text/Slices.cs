using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Hosting.Shell.Text;

/// <summary><c>head</c> and <c>tail</c>.</summary>
internal static class Slices
{
    private const int DefaultLines = 10;
    private const int MostHeld = 64 << 20;

    public static Task<int> HeadAsync(CommandContext context, IShellFiles? files)
    {
        var options = new Options("head", context.Arguments, "n:c:qv", numberFlag: 'n');
        var count = options.Count('c') ?? options.Count('n') ?? DefaultLines;
        return RunAsync("head", context, options, files, async input =>
        {
            var left = count;
            await using var chunks = Inputs.ChunksAsync(input, context.Cancellation).GetAsyncEnumerator();
            while (left > 0 && await chunks.MoveNextAsync())
                await context.Output.WriteAsync(
                    chunks.Current[..Advance(chunks.Current.Span, options, ref left)], context.Cancellation);
        });
    }

    public static Task<int> TailAsync(CommandContext context, IShellFiles? files)
    {
        // "-n -3" means the same as "-n 3".
        var arguments =
            context.Arguments.Select((word, i) => i > 0 && context.Arguments[i - 1] is "-n" or "-c" ? word.TrimStart('-') : word);
        var options = new Options("tail", arguments, "n:c:", numberFlag: 'n');
        var unit = options.Has('c') ? 'c' : 'n';
        var count = options.Count(unit) ?? DefaultLines;
        return RunAsync("tail", context, options, files, input => options.Values(unit).LastOrDefault() is ['+', ..]
            ? SkipAsync(context, options, input, Math.Max(count - 1, 0))
            : LastAsync(context, options, input, count));
    }

    private static async Task SkipAsync(CommandContext context, Options options, Stream input, int count)
    {
        await foreach (var chunk in Inputs.ChunksAsync(input, context.Cancellation))
            await context.Output.WriteAsync(chunk[Advance(chunk.Span, options, ref count)..], context.Cancellation);
    }

    private static async Task LastAsync(CommandContext context, Options options, Stream input, int count)
    {
        var inBytes = options.Has('c');
        var pieces = inBytes
            ? Inputs.ChunksAsync(input, context.Cancellation).Select(chunk => chunk.ToArray())
            : Inputs.LinesAsync(input, context.Cancellation);
        var (held, size) = (new Queue<byte[]>(), 0);
        await foreach (var piece in pieces)
        {
            held.Enqueue(piece);
            size += piece.Length;
            while (held.TryPeek(out var oldest) && (inBytes ? size - oldest.Length >= count : held.Count > count))
                size -= held.Dequeue().Length;
            if (size > MostHeld)
                throw options.Error($"cannot hold more than {MostHeld} bytes");
        }
        var excess = inBytes ? Math.Max(size - count, 0) : 0;
        foreach (var (i, piece) in held.Index())
            await context.Output.WriteAsync(piece.AsMemory(i == 0 ? excess : 0), context.Cancellation);
    }

    /// <summary>Counts off the chunk's lines or bytes until none are left to count, and gives the length passed.</summary>
    private static int Advance(ReadOnlySpan<byte> chunk, Options options, ref int left)
    {
        var (at, inBytes) = (0, options.Has('c'));
        for (; at < chunk.Length && left > 0; at++)
            left -= inBytes || chunk[at] == '\n' ? 1 : 0;
        return at;
    }

    private static async Task<int> RunAsync(
        string command, CommandContext context, Options options, IShellFiles? files, Func<Stream, Task> slice)
    {
        var gap = "";
        return await Inputs.ForEachAsync(command, context, options, files, async (path, input) =>
        {
            if (options.Has('v') || (options.Operands.Count > 1 && !options.Has('q')))
                await context.Out.WriteLineAsync($"{gap}==> {path} <==");
            gap = "\n";
            await slice(input);
        }) ? 0 : 1;
    }
}
