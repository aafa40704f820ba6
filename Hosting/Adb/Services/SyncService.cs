using System.Buffers.Binary;
using System.Text;
using AndroidActors.Hosting.Adb.Transport;
using AndroidActors.Hosting.Shell.Files;

namespace AndroidActors.Hosting.Adb.Services;

/// <summary>
/// The file transfers behind <c>push</c>, <c>pull</c> and <c>ls</c>. A message is four letters, a number, and often that many
/// bytes.
/// </summary>
internal sealed class SyncService(Stream stream, DeviceFiles files)
{
    private const int LongestPath = 1024;
    private const int LargestChunk = 64 << 10;
    private const int SymbolicLink = 0xA000;
    private const int Permissions = 0b111_111_111;

    private readonly byte[] _buffer = new byte[LargestChunk];

    /// <summary>As on Android, a failure is reported and ends the stream.</summary>
    public async Task RunAsync()
    {
        try
        {
            while (await ReadHeaderAsync() is (not "QUIT" and var id, var length))
            {
                var path = Encoding.UTF8.GetString((await ReadAsync(length, LongestPath, "path")).Span);
                await (id switch
                {
                    "STAT" => WriteAsync(id, Brief(Status(path, out _))),
                    "STA2" or "LST2" => WriteAsync(id, Full(Status(path, out var errno), errno)),
                    "LIST" => ListAsync(path),
                    "RECV" => SendFileAsync(path),
                    "SEND" => ReceiveFileAsync(path),
                    _ => throw new InvalidDataException($"unknown command {Convert.ToHexString(Encoding.Latin1.GetBytes(id))}"),
                });
            }
        }
        catch (Exception refusal) when (refusal is InvalidDataException or FileError)
        {
            await FailAsync(refusal.Message);
        }
    }

    private static uint Seconds(FileStatus? status) => (uint)(status?.Modified.ToUnixTimeSeconds() ?? 0);

    /// <summary>All zero means that there is no such file.</summary>
    private static uint[] Brief(FileStatus? status) => [(uint)(status?.Mode ?? 0), (uint)(status?.Length ?? 0), Seconds(status)];

    /// <summary>errno, device and inode (two words each), mode, links, uid, gid, size, and three times.</summary>
    private static uint[] Full(FileStatus? status, Errno errno) => status is null ? [(uint)errno, .. new uint[16]] :
    [
        0, 0, 0, 0, 0, (uint)status.Mode, 1, (uint)status.Uid, (uint)status.Uid, (uint)status.Length, (uint)(status.Length >> 32),
        Seconds(status), 0, Seconds(status), 0, Seconds(status), 0,
    ];

    private FileStatus? Status(string path, out Errno errno)
    {
        try
        {
            errno = 0;
            return files.Status(path);
        }
        catch (FileError error)
        {
            errno = error.Errno;
            return null;
        }
    }

    private async Task ListAsync(string path)
    {
        foreach (var entry in Status(path, out _) is { IsDirectory: true } ? files.Entries(path) : [])
        {
            var name = Encoding.UTF8.GetBytes(entry.Name);
            await WriteAsync("DENT", [.. Brief(entry), (uint)name.Length], name);
        }
        await WriteAsync("DONE", [0, 0, 0, 0]);
    }

    private async Task SendFileAsync(string path)
    {
        await using var file = files.OpenRead(path);
        while (await file.ReadAsync(_buffer) is > 0 and var count)
            await WriteAsync("DATA", [(uint)count], _buffer.AsMemory(0, count));
        await WriteAsync("DONE", [0]);
    }

    private async Task ReceiveFileAsync(string request)
    {
        var comma = request.LastIndexOf(',');
        if (comma < 0 || !int.TryParse(request.AsSpan(comma + 1), out var mode))
            throw new InvalidDataException("SEND takes PATH,MODE");
        var (path, done) = (request[..comma], false);
        try
        {
            if ((mode & FileStatus.TypeMask) == SymbolicLink)
                throw new FileError(Errno.Invalid, "symbolic links are not modelled");
            files.Prepare(path);
            await using var file = files.CreateUnnamed();
            var modified = await ReceiveChunksAsync(file);
            done = true;
            files.Name(file, path, mode & Permissions);
            file.Content.Modified = DateTimeOffset.FromUnixTimeSeconds(modified);
        }
        catch (FileError error) when (!done)
        {
            // A client that is still sending reads the answer only if its writes go on succeeding.
            await FailAsync($"couldn't create file: {error.Message}");
            await ReceiveChunksAsync(Stream.Null);
            throw new EndOfStreamException();
        }
        await WriteAsync("OKAY", [0]);
    }

    /// <summary>Returns the file's time, which comes last.</summary>
    private async Task<uint> ReceiveChunksAsync(Stream to)
    {
        while (true)
        {
            var (id, number) = await ReadHeaderAsync();
            if (id == "DONE")
                return number;
            await to.WriteAsync(id == "DATA"
                ? await ReadAsync(number, LargestChunk, "chunk")
                : throw new InvalidDataException("invalid data message"));
        }
    }

    private async Task<(string Id, uint Number)> ReadHeaderAsync()
    {
        await stream.ReadExactlyAsync(_buffer.AsMemory(0, 8));
        return (Encoding.Latin1.GetString(_buffer, 0, 4), BinaryPrimitives.ReadUInt32LittleEndian(_buffer.AsSpan(4)));
    }

    private async Task<Memory<byte>> ReadAsync(uint length, int limit, string what)
    {
        var bytes = length <= limit
            ? _buffer.AsMemory(0, (int)length)
            : throw new InvalidDataException($"{what} too long: the limit is {limit} bytes");
        await stream.ReadExactlyAsync(bytes);
        return bytes;
    }

    private Task FailAsync(string reason) =>
        WriteAsync("FAIL", [(uint)Encoding.UTF8.GetByteCount(reason)], Encoding.UTF8.GetBytes(reason));

    private Task WriteAsync(string id, uint[] words, ReadOnlyMemory<byte> rest = default) =>
        stream.WriteAsync(Wire.Pack([BinaryPrimitives.ReadUInt32LittleEndian(Encoding.Latin1.GetBytes(id)), .. words], rest.Span))
            .AsTask();
}
