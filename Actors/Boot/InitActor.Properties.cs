using System.Security;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Boot;

// The property service.
internal sealed partial class InitActor : IPropertyService
{
    private const string StoragePrefix = "property/";

    private ImmutableDictionary<string, string> _properties = [];

    public Task<Blob<ImmutableDictionary<string, string>>> GetAllAsync() =>
        Task.FromResult(new Blob<ImmutableDictionary<string, string>>(_properties));

    public Task SetAsync(string name, string value)
    {
        if (Uids.IsApp(Binder.CallingUid))
            throw new SecurityException($"uid {Binder.CallingUid} may not set the property {name}");
        if (Binder.CallingUid != Uids.System)
            RenewEffort();
        return SetPropertyAsync(name, value);
    }

    /// <summary>A <c>persist.</c> property has its new value only once that is in storage.</summary>
    private async Task SetPropertyAsync(string name, string value)
    {
        if (PropertyRules.Refusal(_properties, name, value) is { } refusal)
            throw new ArgumentException(refusal);
        if (name.StartsWith("ctl.", StringComparison.Ordinal))
        {
            Control(name[4..], value);
            return;
        }
        if (name == "sys.powerctl")
            ControlPower(value);
        // In a cluster, storage belongs to system_server's node.
        if (PropertyRules.IsPersistent(name) && _runtime is not null)
            await ProxyOf<IStorage>(_storage).WriteAsync(StoragePrefix + name, new Blob<object?>(value));
        Set(name, value);
    }

    private async Task LoadPersistentAsync()
    {
        try
        {
            var stored = (await ProxyOf<IStorage>(_storage).ReadAsync(StoragePrefix)).Value;
            foreach (var key in stored.Keys.Order(StringComparer.Ordinal))
                Set(key[StoragePrefix.Length..], (string)stored[key]);
        }
        catch (Exception failure) when (failure is InvalidOperationException or RemoteException)
        {
            Halt($"the persistent properties cannot be read: {failure.Message}");
        }
    }

    private void Set(string name, string value)
    {
        _properties = _properties.SetItem(name, value);
        _queue.OnPropertySet(name, value);
        Mirror();
    }
}
