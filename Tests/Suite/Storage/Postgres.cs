using Npgsql;

namespace AndroidActors.Tests.Storage;

/// <summary>An empty database on the server that ANDROID_ACTORS_POSTGRES names. Without that variable, the test skips.</summary>
internal sealed class Postgres : IDisposable
{
    private readonly string? _server = Environment.GetEnvironmentVariable("ANDROID_ACTORS_POSTGRES");
    private readonly string _name = $"device_{Guid.NewGuid():N}";

    public Postgres()
    {
        Skip.If(string.IsNullOrEmpty(_server), "Needs PostgreSQL: set ANDROID_ACTORS_POSTGRES to a connection string.");
        Execute($"CREATE DATABASE {_name}");
    }

    public string ConnectionString => new NpgsqlConnectionStringBuilder(_server) { Database = _name }.ToString();

    public void Dispose() => Execute($"DROP DATABASE {_name} WITH (FORCE)");

    private void Execute(string sql)
    {
        using var connection = new NpgsqlConnection(_server);
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection);
        command.ExecuteNonQuery();
    }
}
