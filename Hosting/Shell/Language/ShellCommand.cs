using System.Text;

namespace AndroidActors.Hosting.Shell.Language;

/// <summary>A command that the shell can run.</summary>
/// <param name="Name">The word that runs it.</param>
/// <param name="Summary">One line for <c>help</c>.</param>
/// <param name="Usage">The text for <c>help NAME</c>.</param>
/// <param name="Run">Does the work and gives the exit code.</param>
internal sealed record ShellCommand(string Name, string Summary, string Usage, Func<CommandContext, Task<int>> Run);

/// <summary>One run of a command.</summary>
/// <param name="Arguments">Its arguments, without its name.</param>
/// <param name="Input">Standard input.</param>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="Cancellation">Fires on an interrupt, and once the next command of a pipeline reads no more.</param>
internal sealed record CommandContext(
    ImmutableArray<string> Arguments, Stream Input, Stream Output, Stream Error, CancellationToken Cancellation)
{
    // No init accessors: a copy with other streams would keep the old writers.
    public Stream Output { get; } = Output;
    public Stream Error { get; } = Error;

    public TextWriter Out { get; } = WriterFor(Output);
    public TextWriter Err { get; } = WriterFor(Error);

    /// <summary>The shell's working directory.</summary>
    public string Directory { get; init; } = "/";

    /// <summary>The device path that an argument names.</summary>
    public string Locate(string path) => Files.DevicePath.From(Directory, path);

    private static StreamWriter WriterFor(Stream stream) =>
        new(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n", AutoFlush = true };
}

/// <summary>Fails a command: the shell prints the message on standard error and gives the exit code.</summary>
internal sealed class ShellException(string message, int exitCode = 1) : Exception(message)
{
    public int ExitCode { get; } = exitCode;
}
