namespace AndroidActors.Messages.Users;

/// <summary>Android's user ids with a meaning of their own.</summary>
internal static class UserIds
{
    public const int System = 0;
    public const int FirstSecondary = 10;
    public const int All = -1;
    public const int Current = -2;

    /// <summary>Whatever is stored under this prefix goes with the user.</summary>
    public static string StoragePrefix(int user) => $"user/{user}/";
}

/// <summary>How much of a user's apps may run: all, what is direct-boot aware, or nothing.</summary>
internal enum UserState { Unlocked, Locked, Stopped }

/// <summary>What is stored of a user.</summary>
/// <param name="Id">Its number.</param>
/// <param name="Name">Its name.</param>
/// <param name="Fingerprint">The build that it was last unlocked on; null if it never was.</param>
internal sealed record UserInfo(int Id, string Name, string? Fingerprint);

internal sealed record UserEntry(UserInfo Info, UserState State);

/// <summary>All users, by id. The user manager sends each new table to every service.</summary>
internal sealed record UserTable(ImmutableArray<UserEntry> Entries, int Current)
{
    public static UserTable OwnerOnly { get; } = new([new(new(UserIds.System, "Owner", ""), UserState.Unlocked)], UserIds.System);

    public IEnumerable<int> Ids => Entries.Select(entry => entry.Info.Id);

    public UserEntry? Find(int user) => Entries.FirstOrDefault(entry => entry.Info.Id == user);

    public UserTable Without(int user) => this with { Entries = Entries.RemoveAll(entry => entry.Info.Id == user) };

    public UserTable With(UserEntry entry) =>
        this with { Entries = [.. Without(entry.Info.Id).Entries.Add(entry).OrderBy(each => each.Info.Id)] };
}

/// <summary>Published when a user is gone, after each of its packages has been published as removed.</summary>
internal sealed record UserRemoved(int User);

/// <summary>Published when another user has come to the foreground, and is unlocked.</summary>
internal sealed record UserSwitched(int User);

/// <summary>Asks the activity manager to end all that runs for a user.</summary>
internal sealed record ForceStopUser(int User);
