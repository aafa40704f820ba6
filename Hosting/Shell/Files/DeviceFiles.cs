using System.Text;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Shell.Files;

/// <summary>What <c>stat</c> gives. The mode has the type bits too.</summary>
internal sealed record FileStatus(string Name, int Mode, int Uid, long Length, DateTimeOffset Modified)
{
    public const int Directory = 0x4000;
    public const int Regular = 0x8000;
    public const int TypeMask = 0xF000;

    public bool IsDirectory => (Mode & TypeMask) == Directory;
}

/// <summary>The device's file system: the places where the shell user may write on Android. All sessions share it.</summary>
internal sealed class DeviceFiles : IShellFiles, IDisposable
{
    private const int LongestName = 255;
    private const int LongestPath = 4095;
    private const int FileMode = 0b110_110_110;

    private readonly Lock _gate = new();
    private readonly Func<DateTimeOffset> _now;
    private readonly int _maxEntries;
    private readonly Entry _root;
    private int _entries;

    public DeviceFiles(long capacity, int maxEntries, Func<DateTimeOffset> now)
    {
        (Store, _maxEntries, _now) = (new FileStore(capacity), maxEntries, now);
        var shared = Fixed(null);
        _root = Fixed(Errno.ReadOnly,
            ("data", Fixed(Errno.Access, ("local", Fixed(Errno.Access, ("tmp", Fixed(null)))))),
            ("sdcard", shared),
            ("storage", Fixed(Errno.Access, ("emulated", Fixed(Errno.Access, ("0", shared))))));
        foreach (var name in (string[])["DCIM", "Download", "Movies", "Music", "Pictures"])
            shared.Children![name] = NewDirectory();
        _entries = shared.Children!.Count;
    }

    public FileStore Store { get; }

    public static DeviceFiles Of(AndroidDevice device) => device.Part(() => new DeviceFiles(
        device.Kernel.Settings.GetByteSize("files.capacity")!.Value,
        device.Kernel.Settings.GetInt("files.max-entries"),
        () => device.Kernel.Clock.Now));

    /// <exception cref="FileError">Nothing is there.</exception>
    public FileStatus Status(string path) => Locked(() => Find(path).Status(DevicePath.Names(path).LastOrDefault("/")));

    /// <summary>A directory's entries, by name.</summary>
    public List<FileStatus> Entries(string path) =>
        Locked(() => ChildrenOf(Find(path)).Select(child => child.Value.Status(child.Key)).ToList());

    public ShellFileInfo? Stat(string path)
    {
        try
        {
            return Status(path) is var status ? new(status.IsDirectory, status.Length) : null;
        }
        catch (FileError)
        {
            return null;
        }
    }

    public IEnumerable<string> List(string path) =>
        Locked(() => Stat(path) is { IsDirectory: true } ? Entries(path).ConvertAll(entry => entry.Name) : []);

    public Stream OpenRead(string path) => Locked(() => ContentOf(Find(path)).Open());

    public Stream OpenWrite(string path, bool append) => Locked(() =>
    {
        var (parent, name) = Place(path, makeParents: false);
        var content = ContentOf(parent.Children!.GetValueOrDefault(name)
            ?? AddFile(parent, name, path, new FileContent(Store, _now), FileMode));
        if (!append)
            content.Truncate();
        return content.Open(append);
    });

    /// <summary>A file that is gone once it is closed, unless <see cref="Name"/> gives it a place first.</summary>
    public ContentStream CreateUnnamed() => new FileContent(Store, _now).Open();

    /// <summary>Makes the directories above a file that is yet to come, and checks that it could go there.</summary>
    public void Prepare(string path) => Locked(() => PlaceForFile(path));

    /// <summary>Puts a finished file in place at one stroke, so that a broken transfer never costs the older file.</summary>
    public void Name(ContentStream file, string path, int permissions) => Locked(() =>
    {
        var (parent, name) = PlaceForFile(path);
        if (parent.Children!.Remove(name, out var old))
            Forget(old);
        return AddFile(parent, name, path, file.Content, permissions);
    });

    public void MakeDirectory(string path, bool withParents) => Locked(() =>
    {
        if (Stat(path) is { } existing)
            return withParents && existing.IsDirectory ? Find(path) : throw new FileError(Errno.Exists);
        var (parent, name) = Place(path, withParents);
        return Add(parent, name, NewDirectory());
    });

    public void Remove(string path, bool recursive) => Locked(() =>
    {
        var entry = Find(path);
        if (entry.Children is not null && !recursive)
            throw new FileError(Errno.IsDirectory);
        var (parent, name) = Place(path, makeParents: false);
        CheckWritable(parent);
        Forget(entry);
        return parent.Children!.Remove(name);
    });

    public void Touch(string path) => Locked(() =>
    {
        if (Stat(path) is null)
            OpenWrite(path, append: true).Dispose();
        var entry = Find(path);
        entry.Content?.Modified = _now();
        return entry;
    });

    public void Dispose() => Store.Dispose();

    private static FileContent ContentOf(Entry entry) => entry.Content ?? throw new FileError(Errno.IsDirectory);

    private static SortedDictionary<string, Entry> ChildrenOf(Entry entry) =>
        entry.Children ?? throw new FileError(Errno.NotDirectory);

    private static void CheckWritable(Entry directory)
    {
        if (directory.Refusal is { } refusal)
            throw new FileError(refusal, "the shell writes under /data/local/tmp and /sdcard");
    }

    private static List<string> Names(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
            throw new FileError(path.Length == 0 ? Errno.NoEntry : Errno.Invalid);
        var names = path.Length > LongestPath ? null : DevicePath.Names(path);
        return names?.TrueForAll(name => Encoding.UTF8.GetByteCount(name) <= LongestName) == true
            ? names
            : throw new FileError(Errno.NameTooLong);
    }

    private T Locked<T>(Func<T> work)
    {
        lock (_gate)
            return work();
    }

    private Entry Find(string path)
    {
        var entry = Names(path)
            .Aggregate(_root, (parent, name) => ChildrenOf(parent).GetValueOrDefault(name) ?? throw new FileError(Errno.NoEntry));
        return entry.Children is null && path.EndsWith('/') ? throw new FileError(Errno.NotDirectory) : entry;
    }

    /// <summary>The directory that holds, or would hold, the path's last name.</summary>
    private (Entry Parent, string Name) Place(string path, bool makeParents)
    {
        var names = Names(path);
        if (names.Count == 0)
            throw new FileError(Errno.IsDirectory);
        var parent = names[..^1].Aggregate(_root, (above, name) => ChildrenOf(above).GetValueOrDefault(name)
            ?? (makeParents ? Add(above, name, NewDirectory()) : throw new FileError(Errno.NoEntry)));
        _ = ChildrenOf(parent);
        return (parent, names[^1]);
    }

    private (Entry Parent, string Name) PlaceForFile(string path)
    {
        var (parent, name) = Place(path, makeParents: true);
        if (path.EndsWith('/') || parent.Children!.GetValueOrDefault(name) is { Children: not null })
            throw new FileError(Errno.IsDirectory);
        CheckWritable(parent);
        return (parent, name);
    }

    private Entry AddFile(Entry parent, string name, string path, FileContent content, int permissions)
    {
        if (path.EndsWith('/'))
            throw new FileError(Errno.IsDirectory);
        var entry = Add(parent, name, new Entry(FileStatus.Regular | permissions, _now()) { Content = content });
        content.SetNamed(true);
        return entry;
    }

    private Entry Add(Entry parent, string name, Entry entry)
    {
        CheckWritable(parent);
        if (_entries >= _maxEntries)
            throw new FileError(Errno.NoSpace, $"android.files.max-entries is {_maxEntries}");
        _entries++;
        return parent.Children![name] = entry;
    }

    private void Forget(Entry top)
    {
        for (var left = new Stack<Entry>([top]); left.TryPop(out var entry); _entries--)
        {
            entry.Content?.SetNamed(false);
            foreach (var child in entry.Children?.Values ?? Enumerable.Empty<Entry>())
                left.Push(child);
        }
    }

    private Entry NewDirectory() => new(FileStatus.Directory | 0b111_111_111, _now()) { Children = new(StringComparer.Ordinal) };

    private Entry Fixed(Errno? refusal, params (string Name, Entry Entry)[] children) =>
        new(FileStatus.Directory | (refusal is null ? 0b111_111_001 : 0b111_101_101), _now())
        {
            Children = new(children.ToDictionary(), StringComparer.Ordinal),
            Refusal = refusal,
        };

    private sealed class Entry(int mode, DateTimeOffset created)
    {
        public SortedDictionary<string, Entry>? Children { get; init; }

        public FileContent? Content { get; init; }

        /// <summary>Why nothing can be added to or removed from this directory; null if it can.</summary>
        public Errno? Refusal { get; init; }

        public FileStatus Status(string name) =>
            new(name, mode, Refusal is null ? Uids.Shell : Uids.Root, Content?.Length ?? 4096, Content?.Modified ?? created);
    }
}
