namespace AndroidActors.Hosting.Shell.Language;

/// <summary>Opens device files for a command. <c>/dev/null</c> works even with no file system.</summary>
internal static class ShellFiles
{
    public const string Null = "/dev/null";

    public static Stream Read(IShellFiles? files, string path, string errorPrefix, string? located = null) =>
        Open(files, path, errorPrefix, present => present.OpenRead(located ?? path));

    public static Stream Write(IShellFiles? files, string path, bool append, string errorPrefix) =>
        Open(files, path, errorPrefix, present => present.OpenWrite(path, append));

    private static Stream Open(IShellFiles? files, string path, string errorPrefix, Func<IShellFiles, Stream> open)
    {
        if (path == Null)
            return Stream.Null;
        try
        {
            return open(files ?? throw new IOException($"this shell has no files other than {Null}"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ShellException($"{errorPrefix}{path}: {error.Message}");
        }
    }
}
