using AndroidActors.Hosting.Shell.Files;

namespace AndroidActors.Hosting.Shell.Language;

/// <summary>The device's files as seen from a shell's working directory.</summary>
internal sealed class RelativeFiles(IShellFiles files, ShellState state) : IShellFiles
{
    public static IShellFiles? For(IShellFiles? files, Frame frame) =>
        files is null ? null : new RelativeFiles(files, frame.State);

    public Stream OpenRead(string path) => files.OpenRead(Locate(path));

    public Stream OpenWrite(string path, bool append) => files.OpenWrite(Locate(path), append);

    public ShellFileInfo? Stat(string path) => files.Stat(Locate(path));

    public IEnumerable<string> List(string path) => files.List(Locate(path));

    private string Locate(string path) => DevicePath.From(state.Directory, path);
}
