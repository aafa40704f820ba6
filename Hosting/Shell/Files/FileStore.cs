namespace AndroidActors.Hosting.Shell.Files;

/// <summary>Counts what the device's files take, and owns the private folder of the host that the large ones spill to.</summary>
internal sealed class FileStore(long capacity) : IDisposable
{
    /// <summary>For all small files together.</summary>
    private const long MemoryBudget = 16 << 20;

    private readonly Lock _gate = new();
    private long _used;
    private long _inMemory;
    private long _spills;
    private bool _disposed;

    /// <summary>Null until a file has spilled.</summary>
    public string? Folder { get; private set; }

    public long Used => Interlocked.Read(ref _used);

    /// <exception cref="FileError">So many more bytes do not fit.</exception>
    public void CheckRoom(long bytes)
    {
        if (bytes > capacity - Used)
            throw new FileError(Errno.NoSpace, $"android.files.capacity is {capacity} bytes");
    }

    /// <summary>Takes room, or with a negative number gives it back.</summary>
    public void Reserve(long bytes)
    {
        lock (_gate)
        {
            CheckRoom(bytes);
            _used += bytes;
        }
    }

    public bool TryReserveMemory(long bytes)
    {
        lock (_gate)
        {
            if (_inMemory + bytes > MemoryBudget)
                return false;
            _inMemory += bytes;
            return true;
        }
    }

    /// <summary>An empty host file whose name owes nothing to the device's.</summary>
    public string NewSpill()
    {
        lock (_gate)
        {
            if (_disposed)
                throw new IOException("The device has shut down");
            var path = Path.Combine(Folder ??= Directory.CreateTempSubdirectory("android-actors-").FullName, $"{++_spills}");
            File.WriteAllBytes(path, []);
            return path;
        }
    }

    public void Delete(string spill)
    {
        lock (_gate)
        {
            if (Directory.Exists(Folder))
                File.Delete(spill);
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _disposed = true;
            if (Directory.Exists(Folder))
                Directory.Delete(Folder, recursive: true);
        }
    }
}
