using AndroidActors.Actors.SystemServices.Users;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Users;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>The users, with Android 10's output. Where Android only says that it failed, the cause follows.</summary>
internal static class UserVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("pm list users", "", "Lists the users", ListAsync),
        new("pm get-max-users", "", "Prints how many users there may be", MaxAsync),
        new("pm create-user", "NAME", "Creates a user, who has the system apps only", CreateAsync),
        new("pm remove-user", "USER", "Stops a user and deletes its data", RemoveAsync),
        new("pm install-existing", "[--user USER] PACKAGE", "Gives a user a package that another has", InstallExistingAsync),
        new("am get-current-user", "", "Prints the user in the foreground", CurrentAsync),
        new("am get-started-user-state", "USER", "Prints whether a running user is locked", StateAsync),
        new("am start-user", "[-w] [--locked] USER", "Starts a user in the background. --locked: as if it had a PIN", StartAsync),
        new("am unlock-user", "USER [TOKEN SECRET]", "Unlocks a running user. There are no credentials to check", UnlockAsync),
        new("am switch-user", "USER", "Brings a user to the foreground, starting and unlocking it", SwitchAsync),
        new("am stop-user", "[-w] [-f] USER", "Ends all that runs for a user. -w waits until it has", StopAsync),
    ];

    /// <summary>Whom Android's commands act for when they have no <c>--user</c>.</summary>
    public static int? DefaultUser(string words) => words
        .Replace("cmd package", "pm").Replace("cmd activity", "am").Split(' ') switch
    {
        ["am", "start" or "start-activity"] or ["pm", "install-existing"] => UserIds.Current,
        ["pm", "uninstall" or "resolve-activity" or "query-activities" or "query-services" or "query-receivers"] => null,
        ["pm", var word, ..] when word.StartsWith("install", StringComparison.Ordinal) => null,
        ["pm" or "content", ..] => UserIds.System,
        _ => null,
    };

    private static int OnlyUser(Call call)
    {
        if (call.Args.NextOption() is { } option)
            throw call.Args.UnknownOption(option);
        var user = call.Args.NextInt("USER");
        call.Args.End();
        return user;
    }

    private static async Task<UserTable> TableAsync(Call call)
    {
        call.Args.End();
        return (await (await call.ServiceAsync<IUserManager>()).GetUsersAsync()).Value;
    }

    private static async Task TryAsync(Call call, Func<IUserManager, Task> act, string failure, int exitCode)
    {
        var users = await call.ServiceAsync<IUserManager>();
        try
        {
            await act(users);
        }
        catch (Exception refusal) when (refusal is ArgumentException or InvalidOperationException)
        {
            throw new ShellException($"{failure} ({refusal.Message})", exitCode);
        }
    }

    private static async Task ListAsync(Call call) => call.Print((await TableAsync(call)).Entries
        .Select(user => $"\t{UserText.Of(user.Info)}{(user.State == UserState.Stopped ? "" : " running")}").Prepend("Users:"));

    private static Task MaxAsync(Call call)
    {
        call.Args.End();
        call.Print($"Maximum supported users: {call.Shell.Process.Kernel.Settings.GetInt("users.max")}");
        return Task.CompletedTask;
    }

    private static async Task CurrentAsync(Call call) => call.Print($"{(await TableAsync(call)).Current}");

    private static async Task StateAsync(Call call)
    {
        var user = OnlyUser(call);
        call.Print(UserText.StateName((await TableAsync(call)).Find(user)?.State) ?? $"User is not started: {user}");
    }

    private static Task CreateAsync(Call call)
    {
        if (call.Args.Peek() is "--profileOf" or "--managed" or "--restricted" or "--ephemeral" or "--guest")
            throw call.Error($"{call.Args.Peek()} is not modelled: there are only full, lasting users");
        var name = call.Args.IsEmpty ? throw new ShellException("Error: no user name specified.") : call.Only("NAME");
        return TryAsync(
            call, async users => call.Print($"Success: created user id {await users.CreateUserAsync(name)}"),
            "Error: couldn't create User.", 1);
    }

    private static async Task RemoveAsync(Call call)
    {
        var user = OnlyUser(call);
        await TryAsync(call, users => users.RemoveUserAsync(user), $"Error: couldn't remove user id {user}", 1);
        call.Print("Success: removed user");
    }

    private static async Task InstallExistingAsync(Call call)
    {
        var package = ProcessVerbs.OnlyAfterUser(call, "PACKAGE");
        if (!await (await call.ServiceAsync<IPackageManager>()).InstallExistingAsync(package))
            throw new ShellException($"android.content.pm.PackageManager$NameNotFoundException: Package {package} doesn't exist");
        call.Print($"Package {package} installed for user: {(call.User >= 0 ? call.User : (await TableAsync(call)).Current)}");
    }

    private static async Task StartAsync(Call call)
    {
        var locked = call.Args.Take("--locked");
        call.Args.Take("-w");
        locked |= call.Args.Take("--locked");
        var user = OnlyUser(call);
        await TryAsync(call, async users =>
        {
            await users.StartUserAsync(user, locked);
            call.Print("Success: user started");
        }, "Error: could not start user", 0);
    }

    private static Task UnlockAsync(Call call)
    {
        var user = call.Args.NextInt("USER");
        if (call.Args.Rest() is [_, _, var extra, ..])
            throw call.Error($"Unexpected argument: {extra}");
        return TryAsync(call, async users =>
        {
            await users.UnlockUserAsync(user);
            call.Print("Success: user unlocked");
        }, "Error: could not unlock user", 0);
    }

    private static Task SwitchAsync(Call call)
    {
        var user = OnlyUser(call);
        return TryAsync(call, users => users.SwitchUserAsync(user), $"Error: could not switch to user {user}", 255);
    }

    private static Task StopAsync(Call call)
    {
        // -f is about profiles, of which there are none.
        var wait = call.Args.Take("-w");
        call.Args.Take("-f");
        wait |= call.Args.Take("-w");
        var user = OnlyUser(call);
        return TryAsync(call, users => users.StopUserAsync(user, wait), "Switch failed:", 255);
    }
}
