namespace AndroidActors.Hosting.Shell.Language;

/// <summary>Points a command's streams at device files or at each other, for as long as it runs.</summary>
internal static class Redirections
{
    public static async Task<int> RunAsync(
        ImmutableArray<Redirection> redirections, Frame frame, Expander expander, IShellFiles? files, Func<Frame, Task<int>> run)
    {
        List<Stream> opened = [];
        try
        {
            foreach (var redirection in redirections)
            {
                var stream = Open(redirection.Kind, await expander.TextAsync(redirection.Target), frame, files, opened);
                frame = redirection.Descriptor switch
                {
                    0 => frame with { Input = stream },
                    1 => frame with { Output = stream },
                    _ => frame with { Error = stream },
                };
            }
            return await run(frame);
        }
        finally
        {
            foreach (var stream in opened)
                await stream.DisposeAsync();
        }
    }

    private static Stream Open(RedirectionKind kind, string target, Frame frame, IShellFiles? files, List<Stream> opened)
    {
        switch (kind, target)
        {
            case (RedirectionKind.Duplicate, "1") or (not RedirectionKind.Read, "/dev/stdout"):
                return frame.Output;
            case (RedirectionKind.Duplicate, "2") or (not RedirectionKind.Read, "/dev/stderr"):
                return frame.Error;
            case (RedirectionKind.Duplicate, "-"):
                return Stream.Null;
            case (RedirectionKind.Duplicate, _):
                throw new ShellException($"{ScriptError.Prefix}>&{target}: bad file descriptor");
            case (RedirectionKind.Read, _):
                opened.Add(ShellFiles.Read(files, target, $"{ScriptError.Prefix}can't open "));
                return opened[^1];
            default:
                opened.Add(ShellFiles.Write(files, target, kind == RedirectionKind.Append, $"{ScriptError.Prefix}can't create "));
                return new OutputStream(opened[^1]);
        }
    }
}
