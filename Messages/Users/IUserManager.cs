using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Users;

/// <summary>The device's users. Calls that change something are for the shell and the system.</summary>
[BinderInterface("android.os.IUserManager", "user")]
internal interface IUserManager
{
    Task<Blob<UserTable>> GetUsersAsync();

    /// <summary>Returns its id. The user has the system apps only, and is not running.</summary>
    /// <exception cref="InvalidOperationException">The device has as many users as it may.</exception>
    Task<int> CreateUserAsync(string name);

    /// <summary>Stops the user, and completes when its data is gone.</summary>
    Task RemoveUserAsync(int user);

    /// <summary>Starts it in the background. With <paramref name="locked"/> it stays locked, as one with a PIN would.</summary>
    Task StartUserAsync(int user, bool locked);

    Task UnlockUserAsync(int user);

    /// <summary>Starts and unlocks it, if need be.</summary>
    Task SwitchUserAsync(int user);

    Task StopUserAsync(int user, bool wait);
}

/// <summary>How the user manager tells the package manager of a user. Each call completes once every service knows.</summary>
[BinderInterface("android.content.pm.PackageManagerInternal.Users")]
internal interface IPackageManagerUsers
{
    /// <summary>The first call for a user reads its packages from storage.</summary>
    Task SetUserStateAsync(int user, UserState state);

    Task RemoveUserAsync(int user);
}
