using Microsoft.Data.Sqlite;

namespace AndroidActors.Hosting.Device.Storage;

/// <summary>A device's data as one SQLite file in a folder. The claim is a lock on a file beside it, which ends with the process.</summary>
internal sealed class SqliteStore(string directory) : DataStore
{
    private readonly string _directory = Path.TrimEndingDirectorySeparator(Path.GetFullPath(directory));
    private FileStream? _lock;

    public override string Name => $"the data folder {_directory}";

    protected override string Provider => LinqToDB.ProviderName.SQLiteMS;

    private string Database => Path.Combine(_directory, "device.db");

    // Without a pool, the file is closed once the device has shut down.
    protected override string ConnectionString => new SqliteConnectionStringBuilder { DataSource = Database, Pooling = false }.ToString();

    public override void Claim(StoreClaim claim)
    {
        try
        {
            Directory.CreateDirectory(_directory);
            _lock = Lock(exclusive: claim != StoreClaim.Shared);
            if (claim != StoreClaim.Shared && File.Exists(Database))
                Check();
            if (claim != StoreClaim.First)
                return;
            _lock.Dispose();
            _lock = Lock(exclusive: false);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or SqliteException)
        {
            Dispose();
            var isCorrupt = exception is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB };
            throw new DeviceException(CannotOpen(isCorrupt ? $"device.db is damaged ({exception.Message})" : exception.Message), exception);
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

    private void Check()
    {
        using var connection = new SqliteConnection(ConnectionString);
        connection.Open();
        using var check = new SqliteCommand("PRAGMA quick_check(1)", connection);
        if (check.ExecuteScalar() is string verdict and not "ok")
            throw new SqliteException(verdict.ReplaceLineEndings(" "), SQLitePCL.raw.SQLITE_CORRUPT);
    }
}
