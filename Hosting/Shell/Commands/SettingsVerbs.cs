using AndroidActors.Actors.App;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.Providers;
using AndroidActors.Messages.Settings;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>settings</c>. As on Android, it is a client of SettingsProvider.</summary>
internal static class SettingsVerbs
{
    private const string Usage =
        "[--user USER] get TABLE KEY | put TABLE KEY VALUE | delete TABLE KEY | list TABLE";

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("settings", Usage, "Reads and writes the tables system, secure and global", RunAsync),
        new("cmd settings", Usage, "The same as settings", RunAsync),
    ];

    private static async Task RunAsync(Call call)
    {
        void SkipUser() => _ = call.Args.Take("--user") && call.ReadUser();
        string Next() => call.Args.Next() ?? throw new ShellException($"Bad arguments\nusage: settings {Usage}", 255);

        SkipUser();
        var verb = Next();
        if (verb is not ("get" or "put" or "delete" or "list"))
            throw new ShellException(verb == "reset" ? "settings: reset is not modelled" : $"Invalid command: {verb}", 255);
        SkipUser();
        var table = Next() is var word && SettingKey.IsTable(word.ToLowerInvariant())
            ? new SettingsTable(word.ToLowerInvariant())
            : throw new ShellException($"Invalid namespace '{word}'", 255);
        var name = verb == "list" ? "" : Next();
        var value = verb == "put" ? Next() : null;
        if (!call.Args.IsEmpty)
            throw new ShellException(
                verb == "put" ? "settings: a tag and 'default' are not modelled" : "Too many arguments", 255);

        await using var provider = await ContentProviderClient.AcquireAsync(
            call.Shell.Process, await call.ServiceAsync<IProviderManager>(), SettingKey.Authority, stable: false)
            ?? throw call.Error("the settings provider is not running");
        try
        {
            if (verb == "put")
                await table.PutStringAsync(provider, name, value);
            else if (verb == "get")
                call.Print(await table.GetStringAsync(provider, name) ?? "null");
            else if (verb == "delete")
                call.Print(
                    $"Deleted {(await table.CallAsync(provider, "DELETE", name))!.Get<int>(SettingsProvider.RowsDeleted)} rows");
            else
                call.Print(Lines((await provider.QueryAsync(table.GetUriFor("")))!));
        }
        catch (ArgumentException invalid)
        {
            throw JavaText.Failure(invalid.Message);
        }
    }

    /// <summary>From a query, since a whole table may not fit the Binder buffer.</summary>
    private static IEnumerable<string> Lines(Cursor rows) =>
        Enumerable.Range(0, rows.Count).Select(i => $"{rows[i, "name"]}={rows[i, "value"]}");
}
