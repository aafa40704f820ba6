namespace AndroidActors.Hosting.Shell.Language;

/// <summary>The device's files, as the shell sees them. Failures are IOExceptions with the C library's words.</summary>
internal interface IShellFiles
{
    Stream OpenRead(string path);

    /// <summary>Creates the file if it is missing.</summary>
    Stream OpenWrite(string path, bool append);

    /// <summary>What is at the path, or null.</summary>
    ShellFileInfo? Stat(string path);

    /// <summary>The names in a directory; none if the path is no directory.</summary>
    IEnumerable<string> List(string path);
}

internal sealed record ShellFileInfo(bool IsDirectory, long Length);
