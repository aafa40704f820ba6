using AndroidActors.Actors.Packages.Dumps;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Permissions;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>pm</c>: permissions and app data.</summary>
internal static class PermissionVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("pm grant", "[--user USER] PACKAGE PERMISSION", "Grants a dangerous or development permission",
            call => SetAsync(call, true)),
        new("pm revoke", "[--user USER] PACKAGE PERMISSION", "Takes it back. Losing a dangerous one kills the app",
            call => SetAsync(call, false)),
        new("pm list permissions", "[-g] [-f] [-d] [-u]",
            "Lists the permissions that have no group; with -g, all by group. -d dangerous only, -u dangerous and normal",
            ListAsync),
        new("pm clear", "[--user USER] PACKAGE", "Force-stops a package, and drops its data and runtime permissions", ClearAsync),
        new("why permission", "PACKAGE PERMISSION", "Says why a package holds a permission, or does not", WhyAsync),
    ];

    private static async Task SetAsync(Call call, bool granted)
    {
        _ = call.Args.Take("--user") && call.ReadUser();
        if (call.Args.NextOption() is { } option)
            throw call.Args.UnknownOption(option);
        var package = call.Args.Next() ?? throw new ShellException("Error: no package specified");
        var permission = call.Args.Next() ?? throw new ShellException("Error: no permission specified");
        call.Args.End();
        try
        {
            await (await call.ServiceAsync<IPermissionManager>()).SetGrantedAsync(package, permission, granted);
        }
        catch (ArgumentException unknown)
        {
            throw JavaText.Failure(unknown.Message);
        }
    }

    private static async Task ListAsync(Call call)
    {
        var options = new HashSet<string>();
        while (call.Args.NextOption() is { } option)
            options.Add(option is "-g" or "-f" or "-d" or "-u" ? option : throw call.Args.UnknownOption(option));
        call.Args.End();
        var (title, lowest, highest) =
            options.Contains("-d") ? ("Dangerous Permissions:", ProtectionLevel.Dangerous, ProtectionLevel.Dangerous)
            : options.Contains("-u") ? ("Dangerous and Normal Permissions:", ProtectionLevel.Normal, ProtectionLevel.Dangerous)
            : ("All Permissions:", ProtectionLevel.Normal, ProtectionLevel.Signature);
        var groups = (await (await call.ServiceAsync<IPermissionManager>()).ListPermissionsAsync())
            .Value.ToLookup(defined => defined.Info.Group);

        IEnumerable<string> Members(string? group) =>
            groups[group].Where(defined => defined.Info.Level >= lowest && defined.Info.Level <= highest)
                .SelectMany(defined => options.Contains("-f")
                ? [$"+ permission:{defined.Info.Name}", $"  package:{defined.Package}",
                    $"  protectionLevel:{PermissionDump.Protection(defined.Info)}"]
                : new[] { $"permission:{defined.Info.Name}" });

        call.Print([title, ""]);
        call.Print(!options.Contains("-g") ? Members(null) : PackageDump.Spaced(
            groups.Select(group => group.Key).Where(group => group is not null).Append(null).Select(group =>
                Members(group).Select(line => $"  {line}").Prepend(group is null ? "ungrouped:" : $"group:{group}"))));
    }

    private static async Task ClearAsync(Call call)
    {
        _ = call.Args.Take("--user") && call.ReadUser();
        var package = call.Args.IsEmpty ? throw new ShellException("Error: no package specified") : call.Only("PACKAGE");
        if (!await (await call.ServiceAsync<IPermissionManager>()).ClearApplicationUserDataAsync(package))
            throw new ShellException("Failed");
        call.Print("Success");
    }

    private static async Task WhyAsync(Call call)
    {
        var (package, permission) = (call.Args.NextRequired("PACKAGE"), call.Only("PERMISSION"));
        call.Print(await (await call.ServiceAsync<IPermissionManager>()).ExplainAsync(package, permission));
    }
}
