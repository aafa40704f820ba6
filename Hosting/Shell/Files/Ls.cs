using System.Globalization;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Hosting.Shell.Text;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Shell.Files;

/// <summary><c>ls</c>, a name on each line.</summary>
internal sealed class Ls(DeviceFiles files, CommandContext context)
{
    public const string Usage = "ls [-1aAdFlprRSt] [FILE]...\n  -l long   -a, -A with dot files   -d not a directory's content   "
        + "-F, -p mark directories\n  -R all below   -S by size   -t by time   -r reversed";

    private readonly Options _options = new("ls", context.Arguments, "1aAdFlprRSt");
    private bool _printed;
    private int _status;

    public async Task<int> RunAsync()
    {
        List<FileStatus> named = [];
        foreach (var path in _options.Operands.DefaultIfEmpty("."))
            await TryAsync(path, () => named.Add(files.Status(context.Locate(path)) with { Name = path }));
        var opened = named.ToLookup(entry => entry.IsDirectory && !_options.Has('d'));
        await PrintAsync(Lines(Sorted(opened[false])));
        var waiting = new Stack<string>(Sorted(opened[true]).Select(entry => entry.Name).Reverse());
        while (waiting.TryPop(out var directory))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            List<FileStatus> entries = [];
            await TryAsync(directory, () => entries = Sorted(Content(context.Locate(directory))));
            if (_options.Operands.Count > 1 || _options.Has('R'))
                await PrintAsync([$"{(_printed ? "\n" : "")}{directory}:"]);
            if (_options.Has('l'))
                await PrintAsync([$"total {entries.Sum(entry => (entry.Length + 4095) / 4096 * 4)}"]);
            await PrintAsync(Lines(entries));
            var folders = entries.Where(entry => entry is { IsDirectory: true, Name: not ("." or "..") });
            foreach (var below in _options.Has('R') ? folders.Reverse() : [])
                waiting.Push(DevicePath.From(directory, below.Name));
        }
        return _status;
    }

    private static string Permissions(FileStatus entry) => (entry.IsDirectory ? "d" : "-")
        + string.Concat(Enumerable.Range(0, 9).Select(bit => (entry.Mode & (0x100 >> bit)) != 0 ? "rwx"[bit % 3] : '-'));

    private IEnumerable<FileStatus> Content(string directory)
    {
        var entries = files.Entries(directory).Where(entry => entry.Name[0] != '.' || _options.Has('a') || _options.Has('A'));
        return _options.Has('a')
            ? [files.Status(directory) with { Name = "." }, files.Status($"{directory}/..") with { Name = ".." }, .. entries]
            : entries;
    }

    private List<FileStatus> Sorted(IEnumerable<FileStatus> entries)
    {
        var sorted = entries
            .OrderByDescending(entry => _options.Has('S') ? entry.Length : _options.Has('t') ? entry.Modified.UtcTicks : 0)
            .ThenBy(entry => entry.Name, StringComparer.Ordinal);
        return [.. _options.Has('r') ? sorted.Reverse() : sorted];
    }

    private IEnumerable<string> Lines(List<FileStatus> entries)
    {
        var width = entries.Select(entry => $"{entry.Length}".Length).DefaultIfEmpty().Max();
        foreach (var entry in entries)
        {
            var name = entry.Name + (entry.IsDirectory && (_options.Has('F') || _options.Has('p')) ? "/" : "");
            var (owner, size) = (Uids.UserName(entry.Uid), $"{entry.Length}".PadLeft(width));
            var time = entry.Modified.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
            yield return _options.Has('l')
                ? $"{Permissions(entry)} {(entry.IsDirectory ? 2 : 1)} {owner,-5} {owner,-5} {size} {time} {name}"
                : name;
        }
    }

    private Task PrintAsync(IEnumerable<string> lines)
    {
        var text = string.Concat(lines.Select(line => line + "\n"));
        _printed |= text.Length > 0;
        return context.Out.WriteAsync(text);
    }

    private async Task TryAsync(string path, Action look)
    {
        try
        {
            look();
        }
        catch (FileError error)
        {
            await context.Err.WriteLineAsync($"ls: {path}: {error.Message}");
            _status = 1;
        }
    }
}
