using Microsoft.Win32.SafeHandles;

namespace AndroidActors.Hosting.Shell.Files;

/// <summary>
/// A file's bytes: in memory while few, then in a spill file. As on Linux, they last while the file is named or open.
/// </summary>
internal sealed class FileContent(FileStore store, Func<DateTimeOffset> now)
{
    private const int LargestInMemory = 64 << 10;

    private readonly Lock _gate = new();
    private byte[] _memory = [];
    private string? _spill;
    private SafeFileHandle? _handle;
    private int _openings;
    private bool _named;

    public long Length { get; private set; }

    public DateTimeOffset Modified { get; set; } = now();

    /// <summary>Open only while the file is, so that many files do not use up the host's descriptors.</summary>
    private SafeFileHandle Handle => _handle ??= File.OpenHandle(_spill!, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);

    public ContentStream Open(bool append = false)
    {
        lock (_gate)
            _openings++;
        return new ContentStream(this, append);
    }

    public void Close() => Release(() => _openings--);

    public void SetNamed(bool named) => Release(() => _named = named);

    public int Read(long position, Span<byte> buffer)
    {
        lock (_gate)
        {
            var count = (int)Math.Clamp(Length - position, 0, buffer.Length);
            if (count == 0)
                return 0;
            if (_spill is not null)
                return RandomAccess.Read(Handle, buffer[..count], position);
            _memory.AsSpan((int)position, count).CopyTo(buffer);
            return count;
        }
    }

    /// <summary>Writes at a position, or at the end. Returns the position after it.</summary>
    public long Write(long? position, ReadOnlySpan<byte> bytes)
    {
        lock (_gate)
        {
            var (start, end) = (position ?? Length, (position ?? Length) + bytes.Length);
            var growth = Math.Max(0, end - Length);
            store.Reserve(growth);
            try
            {
                if (_spill is null && end > _memory.Length)
                    Grow(end);
                if (_spill is null)
                    bytes.CopyTo(_memory.AsSpan((int)start));
                else
                    RandomAccess.Write(Handle, bytes, start);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                store.Reserve(-growth);
                throw new FileError(Errno.NoSpace, "the host's temporary folder is full or cannot be written");
            }
            (Length, Modified) = (Length + growth, now());
            return end;
        }
    }

    public void Truncate()
    {
        lock (_gate)
        {
            store.Reserve(-Length);
            DropMemory();
            _handle?.Dispose();
            if (_spill is not null)
                store.Delete(_spill);
            (_spill, _handle, Length, Modified) = (null, null, 0, now());
        }
    }

    private void Grow(long needed)
    {
        var size = Math.Max(needed, Math.Min(2 * _memory.Length, LargestInMemory));
        if (size <= LargestInMemory && store.TryReserveMemory(size - _memory.Length))
        {
            Array.Resize(ref _memory, (int)size);
            return;
        }
        var spill = store.NewSpill();
        File.WriteAllBytes(spill, _memory.AsSpan(0, (int)Length));
        _spill = spill;
        DropMemory();
    }

    private void DropMemory()
    {
        store.TryReserveMemory(-_memory.Length);
        _memory = [];
    }

    private void Release(Action change)
    {
        lock (_gate)
        {
            change();
            if (_openings > 0)
                return;
            _handle?.Dispose();
            _handle = null;
            if (!_named)
                Truncate();
        }
    }
}
