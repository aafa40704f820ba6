using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.SystemServices.Users;

/// <summary>Users as Android 10 prints them.</summary>
internal static class UserText
{
    private const int Primary = 0x1;
    private const int Admin = 0x2;
    private const int Initialized = 0x10;

    public static string Of(UserInfo user)
    {
        var flags = (user.Id == UserIds.System ? Primary | Admin : 0) | (user.Fingerprint is null ? 0 : Initialized);
        return $"UserInfo{{{user.Id}:{user.Name}:{flags:x}}}";
    }

    /// <summary>Null for a user that is not running.</summary>
    public static string? StateName(UserState? state) =>
        state is null or UserState.Stopped ? null : state == UserState.Locked ? "RUNNING_LOCKED" : "RUNNING_UNLOCKED";

    public static string Dump(UserTable users, int most) =>
        "Users:\n"
        + string.Concat(users.Entries.Select(user => $"  {Of(user.Info)}\n    State: {StateName(user.State) ?? "-1"}\n"))
        + $"\n  Current user: {users.Current}\n  Max users: {most}\n";
}
