using Akka.Actor;
using AndroidActors.Actors.Broadcasts;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.SystemServices.Users;

// A user's start, unlock, switch and stop. On Android this is the activity manager's UserController.
internal sealed partial class UserManagerService
{
    /// <summary>The further users that run, least recently started or shown first.</summary>
    private readonly List<int> _running = [];

    public Task StartUserAsync(int user, bool locked) => InTurnAsync(async () =>
    {
        if (Known(user).State != UserState.Stopped)
            return;
        await StartAsync(user);
        Detach(BroadcastAsync(SystemBroadcasts.LockedBootCompleted(user)));
        Detach(BroadcastAsync(UserBroadcasts.Starting(user)));
        if (!locked)
            await UnlockAsync(user);
    });

    public Task UnlockUserAsync(int user) => InTurnAsync(() => Known(user).State == UserState.Stopped
        ? throw new InvalidOperationException($"user {user} is not running")
        : UnlockAsync(user));

    public Task SwitchUserAsync(int user) => InTurnAsync(async () =>
    {
        var (old, starts) = (_table.Current, Known(user).State == UserState.Stopped);
        if (user == old)
            return;
        if (starts)
            await StartAsync(user);
        if (_running.Remove(user))
            _running.Add(user);
        Services.PublishToAll(_table = _table with { Current = user });
        Log.Event("am_switch_user", user);
        await BroadcastAsync(UserBroadcasts.Background(old));
        await BroadcastAsync(UserBroadcasts.Foreground(user));
        await BroadcastAsync(UserBroadcasts.Switched(user));
        if (starts)
        {
            Detach(BroadcastAsync(UserBroadcasts.Starting(user)));
            Detach(BroadcastAsync(SystemBroadcasts.LockedBootCompleted(user)));
        }
        await UnlockAsync(user);
        Services.Publish(new UserSwitched(user));
        Detach(InTurnAsync(StopSurplusAsync));
    });

    public Task StopUserAsync(int user, bool wait)
    {
        EnforceShellOrSystem("stopUser()", "INTERACT_ACROSS_USERS_FULL");
        CheckStoppable(user);
        // It may have been removed or switched to while this call waited for its turn.
        var stopped = InTurnAsync(() => user == _table.Current ? Task.CompletedTask : StopAsync(user));
        if (wait)
            return stopped;
        Detach(stopped);
        return Task.CompletedTask;
    }

    private void CheckStoppable(int user)
    {
        if (Known(user).Info.Id == UserIds.System)
            throw new ArgumentException($"Can't stop system user {user}");
        if (user == _table.Current)
            throw new InvalidOperationException("Can't stop current user");
    }

    private async Task StartAsync(int user)
    {
        _running.Add(user);
        await SetAsync(Known(user) with { State = UserState.Locked });
        await BroadcastAsync(UserBroadcasts.Started(user));
    }

    private async Task UnlockAsync(int user)
    {
        if (Known(user).State != UserState.Locked)
            return;
        var unlocked = Known(user) with { State = UserState.Unlocked };
        await SetAsync(unlocked);
        await BroadcastAsync(UserBroadcasts.Unlocked(user));
        Detach(CompleteBootAsync(unlocked));
    }

    /// <summary>Gives up if the user is stopped while a receiver runs.</summary>
    private async Task CompleteBootAsync(UserEntry entry)
    {
        var (user, build) = (entry.Info.Id, Services.Mode.Fingerprint);
        // A new user has no data of an earlier build to bring up to date.
        if (entry.Info.Fingerprint is { } last && last != build)
        {
            var intent = UserBroadcasts.PreBootCompleted;
            var receivers = IntentResolver.Query(PackagesOfUser(user), ComponentKind.Receiver, intent, defaultOnly: false);
            foreach (var receiver in receivers.Where(receiver => receiver.IsSystem))
                await BroadcastAsync(UserBroadcasts.Ordered(intent with { Component = receiver.Component.Name }, user));
        }
        await InTurnAsync(async () =>
        {
            if (!ReferenceEquals(_table.Find(user), entry))
                return;
            if (entry.Info.Fingerprint is null)
                Detach(BroadcastAsync(UserBroadcasts.Initialize(user)));
            Detach(BroadcastAsync(SystemBroadcasts.BootCompleted(user)));
            if (entry.Info.Fingerprint == build)
                return;
            var info = entry.Info with { Fingerprint = build };
            await Storage.WriteAsync(KeyPrefix + user, new Blob<object?>(info));
            Services.PublishToAll(_table = _table.With(entry with { Info = info }));
        });
    }

    private async Task StopSurplusAsync()
    {
        while (_running.Count + 1 > Kernel.Settings.GetInt("users.max-running")
            && _running.Find(user => user != _table.Current) is > 0 and var oldest)
            await StopAsync(oldest);
    }

    private async Task StopAsync(int user)
    {
        if (!_running.Remove(user))
            return;
        await BroadcastAsync(UserBroadcasts.Stopping(user));
        await BroadcastAsync(UserBroadcasts.Shutdown(user));
        await SetAsync(Known(user) with { State = UserState.Stopped });
        Services.ActivityManager.Tell(new ForceStopUser(user));
        await BroadcastAsync(UserBroadcasts.Stopped(user));
    }
}
