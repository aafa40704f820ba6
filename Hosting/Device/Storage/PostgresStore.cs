using Npgsql;

namespace AndroidActors.Hosting.Device.Storage;

/// <summary>A device's data in a PostgreSQL database. The claim is an advisory lock, which ends with its connection.</summary>
internal sealed class PostgresStore : DataStore
{
    private const long LockKey = 0x616E64726F6964;

    private readonly NpgsqlConnectionStringBuilder _settings;
    private NpgsqlConnection? _claim;

    public PostgresStore(string connectionString)
    {
        try
        {
            _settings = new NpgsqlConnectionStringBuilder(connectionString);
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new DeviceException(
                "That is no PostgreSQL connection string. Its form is 'Host=db;Database=device;Username=me'.", exception);
        }
    }

    // Hosts may know the server by different names, so the name has only the database's.
    public override string Name => $"the PostgreSQL database {_settings.Database ?? _settings.Username}";

    protected override string Provider => LinqToDB.ProviderName.PostgreSQL15;

    protected override string ConnectionString => _settings.ToString();

    public override void Claim(StoreClaim claim)
    {
        try
        {
            _claim = new NpgsqlConnection(new NpgsqlConnectionStringBuilder(ConnectionString) { Pooling = false }.ToString());
            _claim.Open();
            if (!Call(claim == StoreClaim.Shared ? "pg_try_advisory_lock_shared" : "pg_try_advisory_lock"))
                throw new InvalidOperationException("it is in use by another device");
            _ = claim == StoreClaim.First && Call("pg_try_advisory_lock_shared") && Call("pg_advisory_unlock");
        }
        catch (Exception exception)
            when (exception is NpgsqlException or InvalidOperationException or ArgumentException
                or System.Net.Sockets.SocketException)
        {
            Dispose();
            throw new DeviceException(CannotOpen(exception.Message), exception);
        }
    }

    public override void Dispose() => _claim?.Dispose();

    private bool Call(string function)
    {
        using var command = new NpgsqlCommand($"SELECT {function}({LockKey})", _claim);
        return command.ExecuteScalar() is true;
    }
}
