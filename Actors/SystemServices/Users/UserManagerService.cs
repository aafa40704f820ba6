using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Broadcasts;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.SystemServices.Users;

/// <summary>Keeps the users. One change is made at a time. This part creates and removes them.</summary>
internal sealed partial class UserManagerService(SystemContext system) : SystemService(system), IUserManager, IDumpable
{
    private const string KeyPrefix = "users/";

    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>As on Android, a removed user's id is free again only after a restart, or when no other is left.</summary>
    [History]
    private readonly HashSet<int> _removed = [];
    private UserTable _table = UserTable.OwnerOnly;

    private IPackageManagerUsers PackageManager => ProxyOf<IPackageManagerUsers>(Services.PackageManager);

    public override async Task OnStartAsync()
    {
        foreach (var stored in (await Storage.ReadAsync(KeyPrefix)).Value.Values.Cast<UserInfo>().OrderBy(info => info.Id))
            await SetAsync(new(stored, UserState.Stopped));
        await PublishAsync<IUserManager>();
    }

    public Task<Blob<UserTable>> GetUsersAsync() => Task.FromResult(new Blob<UserTable>(_table));

    public async Task<int> CreateUserAsync(string name)
    {
        var (id, most) = (UserIds.FirstSecondary, Kernel.Settings.GetInt("users.max"));
        await InTurnAsync(async () =>
        {
            if (_table.Entries.Length >= most)
                throw new InvalidOperationException($"the device already has {most} users (android.users.max)");
            // Beyond this id, uids would overflow.
            if (id + _removed.Count + most >= int.MaxValue / Uids.PerUser)
                _removed.Clear();
            while (_table.Find(id) is not null || _removed.Contains(id))
                id++;
            // An earlier user of this id may have been cut off while it was removed.
            await WipeAsync(id);
            var info = new UserInfo(id, name, null);
            await Storage.WriteAsync(KeyPrefix + id, new Blob<object?>(info));
            await SetAsync(new(info, UserState.Stopped));
            await BroadcastAsync(UserBroadcasts.Added(id));
        });
        return id;
    }

    public Task RemoveUserAsync(int user) => InTurnAsync(async () =>
    {
        CheckStoppable(user);
        await StopAsync(user);
        Detach(BroadcastAsync(UserBroadcasts.Removed(user)));
        await PackageManager.RemoveUserAsync(user);
        await Storage.WriteAsync(KeyPrefix + user, new Blob<object?>(null));
        _removed.Add(user);
        Services.PublishToAll(_table = _table.Without(user));
        Services.Publish(new UserRemoved(user));
        await WipeAsync(user);
    });

    public Task<Blob<string>> DumpAsync(string[] arguments) => arguments is []
        ? Task.FromResult(new Blob<string>(UserText.Dump(_table, Kernel.Settings.GetInt("users.max"))))
        : throw new ArgumentException("the dump of users takes no arguments");

    private UserEntry Known(int user) => _table.Find(user) ?? throw new ArgumentException($"Unknown user {user}");

    private Task SetAsync(UserEntry entry)
    {
        Services.PublishToAll(_table = _table.With(entry));
        return PackageManager.SetUserStateAsync(entry.Info.Id, entry.State);
    }

    private async Task WipeAsync(int user)
    {
        foreach (var key in (await Storage.ReadAsync(UserIds.StoragePrefix(user))).Value.Keys)
            await Storage.WriteAsync(key, new Blob<object?>(null));
    }

    private Task<BroadcastResult> BroadcastAsync(BroadcastRequest request) =>
        ProxyOf<IBroadcastManagerInternal>(Services.Broadcasts).BroadcastAsAsync(request, new Requester(Process.AsCaller, null));

    private async Task InTurnAsync(Func<Task> change)
    {
        EnforceShellOrSystem("managing users", "MANAGE_USERS");
        await _turn.WaitAsync();
        try
        {
            await change();
        }
        finally
        {
            _turn.Release();
        }
    }
}
