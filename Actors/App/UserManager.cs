using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.App;

/// <summary>An app's way to the state of its own user.</summary>
public sealed class UserManager
{
    private readonly Context _context;

    internal UserManager(Context context) => _context = context;

    private ValueTask<IUserManager> Service => _context.SystemServiceAsync<IUserManager>();

    /// <summary>The user that the app runs for. The owner is 0.</summary>
    public int UserId => Uids.User(_context.Package.Thread.Process.Identity.Uid);

    /// <summary>False while only direct-boot-aware components may run.</summary>
    public async Task<bool> IsUserUnlockedAsync() =>
        (await (await Service).GetUsersAsync()).Value.Find(UserId)?.State == UserState.Unlocked;

    /// <summary>Whether this user is the one on the screen.</summary>
    public async Task<bool> IsUserForegroundAsync() => (await (await Service).GetUsersAsync()).Value.Current == UserId;
}
