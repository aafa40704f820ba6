namespace AndroidActors.Hosting.Shell.Files;

/// <summary>Linux's numbers, which adb's sync protocol carries.</summary>
internal enum Errno
{
    NoEntry = 2,
    Access = 13,
    Exists = 17,
    NotDirectory = 20,
    IsDirectory = 21,
    Invalid = 22,
    NoSpace = 28,
    ReadOnly = 30,
    NameTooLong = 36,
}

/// <summary>A refusal of the device's file system, in the C library's words.</summary>
internal sealed class FileError(Errno errno, string? detail = null)
    : IOException(Words(errno) + (detail is null ? "" : $" ({detail})"))
{
    public Errno Errno => errno;

    private static string Words(Errno errno) => errno switch
    {
        Errno.NoEntry => "No such file or directory",
        Errno.Access => "Permission denied",
        Errno.Exists => "File exists",
        Errno.NotDirectory => "Not a directory",
        Errno.IsDirectory => "Is a directory",
        Errno.NoSpace => "No space left on device",
        Errno.ReadOnly => "Read-only file system",
        Errno.NameTooLong => "File name too long",
        _ => "Invalid argument",
    };
}
