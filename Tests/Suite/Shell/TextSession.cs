using System.Text;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Hosting.Shell.Text;

namespace AndroidActors.Tests.Shell;

/// <summary>
/// An interpreter with the text commands, a flat folder /tmp in memory, and a few commands that stand for the device's.
/// </summary>
internal sealed class TextSession : IShellFiles
{
    private readonly Dictionary<string, MemoryStream> _files = [];

    public TextSession(bool stopOnFailure = false, bool hasFiles = true, params ShellCommand[] extra)
    {
        var files = hasFiles ? this : null;
        ShellCommand[] commands =
        [
            .. TextCommands.All(files),
            .. extra,
            Command("args", context => context.Out.WriteAsync(string.Concat(context.Arguments.Select(word => $"<{word}>")))),
            Command("fail", _ => throw new ShellException("it failed", 7)),
        ];
        Interpreter = new(commands, files) { StopOnFailure = stopOnFailure };
    }

    public Interpreter Interpreter { get; }

    public static ShellCommand Command(string name, Func<CommandContext, Task> run) => new(name, "Test", name, async context =>
    {
        await run(context);
        return 0;
    });

    public async Task<(int Status, string Out, string Err)> RunAsync(
        string text, string input = "", CancellationToken cancellation = default)
    {
        using MemoryStream source = new(Encoding.UTF8.GetBytes(input)), output = new(), error = new();
        var status = await Interpreter.RunAsync(text, source, output, error, cancellation)
            .WaitAsync(TimeSpan.FromMinutes(1), CancellationToken.None);
        return (status, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    public Stream OpenRead(string path) =>
        new MemoryStream(_files.GetValueOrDefault(path)?.ToArray() ?? throw new IOException("No such file or directory"));

    public Stream OpenWrite(string path, bool append)
    {
        if (!path.StartsWith("/tmp/", StringComparison.Ordinal))
            throw new IOException("Read-only file system");
        var file = new MemoryStream();
        file.Write(append ? _files.GetValueOrDefault(path)?.ToArray() : null);
        return _files[path] = file;
    }

    public ShellFileInfo? Stat(string path) =>
        path == "/tmp" ? new(true, 0) : _files.TryGetValue(path, out var file) ? new(false, file.ToArray().Length) : null;

    public IEnumerable<string> List(string path) => path switch
    {
        "/" => ["tmp"],
        "/tmp" => _files.Keys.Select(file => file["/tmp/".Length..]),
        _ => [],
    };
}
