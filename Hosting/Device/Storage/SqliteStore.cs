using Microsoft.Data.Sqlite;

namespace AndroidActors.Hosting.Device.Storage;

/// <summary>
/// A device's data as one SQLite file in a folder. The claim is a lock on a file beside it, which ends with the process.
/// </summary>
internal sealed class SqliteStore(string directory) : DataStore
{
    /// <summary>"AAct" in the file's header.</summary>
    private const int ApplicationId = 0x41416374;

    private readonly string _directory = Path.TrimEndingDirectorySeparator(Path.GetFullPath(directory));
    private FileStream? _lock;

    public override string Name => $"the data folder {_directory}";

    protected override string Provider => LinqToDB.ProviderName.SQLiteMS;

    private string Database => Path.Combine(_directory, "device.db");

    // Without a pool, the file is closed once the device has shut down.
    protected override string ConnectionString =>
        new SqliteConnectionStringBuilder { DataSource = Database, Pooling = false }.ToString();

    public override void Claim(StoreClaim claim)
    {
        try
        {
            Directory.CreateDirectory(_directory);
            _lock = Lock(exclusive: claim != StoreClaim.Shared);
            if (claim != StoreClaim.Shared && File.Exists(Database))
                Check();
            else if (!File.Exists(Database))
                Create();
            if (claim != StoreClaim.First)
                return;
            _lock.Dispose();
            _lock = Lock(exclusive: false);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or SqliteException)
        {
            Dispose();
            var isCorrupt =
                exception is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB };
            throw new DeviceException(
                CannotOpen(isCorrupt ? $"device.db is damaged ({exception.Message})" : exception.Message), exception);
        }
    }

    public override void Dispose() => _lock?.Dispose();

    private FileStream Lock(bool exclusive)
    {
        var path = Path.Combine(_directory, "lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, exclusive ? FileShare.None : FileShare.Read);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new IOException("it is in use by another device");
        }
    }

    /// <summary>It gets its name only once it has a header, so an empty device.db is always one that lost its content.</summary>
    private void Create()
    {
        var fresh = $"{Database}.{Environment.ProcessId}";
        using (var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = fresh, Pooling = false }.ToString()))
        {
            connection.Open();
            using var stamp = new SqliteCommand($"PRAGMA application_id = {ApplicationId}", connection);
            stamp.ExecuteNonQuery();
        }
        File.Move(fresh, Database);
    }

    private void Check()
    {
        if (new FileInfo(Database).Length == 0)
            throw new SqliteException("it is empty", SQLitePCL.raw.SQLITE_CORRUPT);
        using var connection = new SqliteConnection(ConnectionString);
        connection.Open();
        using var owner = new SqliteCommand("PRAGMA application_id", connection);
        if ((long)owner.ExecuteScalar()! != ApplicationId)
            throw new IOException("device.db is some other program's database");
        using var check = new SqliteCommand("PRAGMA quick_check(1)", connection);
        if (check.ExecuteScalar() is string verdict and not "ok")
            throw new SqliteException(verdict.ReplaceLineEndings(" "), SQLitePCL.raw.SQLITE_CORRUPT);
    }
}
