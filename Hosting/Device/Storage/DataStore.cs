using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence.Sql;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;

namespace AndroidActors.Hosting.Device.Storage;

/// <summary>How a process claims a store, so that two devices never share one.</summary>
internal enum StoreClaim
{
    /// <summary>A single node: nobody else may have it.</summary>
    Alone,

    /// <summary>The founder of a local cluster: nobody may have it yet, and its nodes will.</summary>
    First,

    /// <summary>A node, beside the other nodes.</summary>
    Shared,
}

/// <summary>A database that holds a device's data. Dispose it to give up the claim.</summary>
internal abstract class DataStore : IDisposable
{
    /// <summary>What errors call it, and what every node of a cluster must agree on. It holds no password.</summary>
    public abstract string Name { get; }

    /// <summary>Why it could not be opened, if that happened.</summary>
    public string? Failure { get; set; }

    protected abstract string Provider { get; }

    protected abstract string ConnectionString { get; }

    /// <exception cref="DeviceException">Another device has it, or it cannot be reached or is damaged.</exception>
    public abstract void Claim(StoreClaim claim);

    public abstract void Dispose();

    public string CannotOpen(string cause) => $"Cannot open {Name}: {cause.TrimEnd('.')}. Nothing in it was changed.";

    public BootPlan Apply(BootPlan plan) => plan with
    {
        Storage = (identity, environment) => Spawn.SystemActor(() => new DurableStorage(identity, environment, this)),
    };

    /// <summary>
    /// Reads it all, and makes its tables if it is new. For a cluster, where a failing boot would only be tried again.
    /// </summary>
    /// <exception cref="DeviceException">It is damaged, or of a newer release.</exception>
    public async Task VerifyAsync(Config config)
    {
        using var system = ActorSystem.Create("verify", Apply(config));
        var inbox = Inbox.Create(system);
        system.ActorOf(Props.Create<StoreJournal>(inbox.Receiver, long.MaxValue));
        if (await inbox.ReceiveAsync(TimeSpan.FromMinutes(5)).ConfigureAwait(false) is StoreJournal.Failed(var cause))
            throw new DeviceException(CannotOpen(cause));
    }

    public Config Apply(Config config)
    {
        var escaped = ConnectionString
            .Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);
        var connection = $$"""
            connection-string = "{{escaped}}"
            provider-name = "{{Provider}}"
            """;
        var stores =
            $"akka.persistence.journal.sql {{\n{connection}\n}}\nakka.persistence.snapshot-store.sql {{\n{connection}\n}}";
        return ConfigurationFactory.ParseString(stores)
            .WithFallback(config).WithFallback(config.GetConfig("android.storage.defaults"))
            .WithFallback(SqlPersistence.DefaultConfiguration);
    }
}
