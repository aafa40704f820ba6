using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>pm</c>: removing and listing packages.</summary>
internal static class PackageVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("pm uninstall", "[--user USER] PACKAGE", "Removes a package", UninstallAsync),
        new("pm list packages", "[-f] [-U] [-s] [-3] [-e] [-d] [--show-versioncode] [TEXT]",
            "Lists the packages whose names contain the text", ListAsync),
        new("pm path", "PACKAGE", "Prints where a package's APK would be", PathAsync),
    ];

    public static void Report(Call call, string? failure)
    {
        call.Print(failure is null ? "Success" : $"Failure [{failure}]");
        call.ExitCode = failure is null ? 0 : 1;
    }

    private static async Task UninstallAsync(Call call)
    {
        _ = call.Args.Take("--user") && call.ReadUser();
        var package = call.Only("PACKAGE");
        Report(call, await (await call.ServiceAsync<IPackageManager>()).UninstallAsync(package));
    }

    private static async Task ListAsync(Call call)
    {
        var options = new HashSet<string>();
        while (call.Args.NextOption() is { } option)
        {
            if (option is not ("-f" or "-U" or "-s" or "-3" or "-e" or "-d" or "--show-versioncode")
                && !(option == "--user" && call.ReadUser()))
                throw call.Args.UnknownOption(option);
            options.Add(option);
        }
        var text = call.Args.Next() ?? "";
        call.Args.End();
        call.Print((await (await call.ServiceAsync<IPackageManager>()).ListPackagesAsync()).Value
            .Where(package => package.Name.Contains(text, StringComparison.Ordinal)
                && !options.Contains(package.IsSystem ? "-3" : "-s") && !options.Contains(package.IsEnabled ? "-d" : "-e"))
            .Select(package => $"package:{(options.Contains("-f") ? package.CodePath + "=" : "")}{package.Name}"
                + (options.Contains("--show-versioncode") ? $" versionCode:{package.VersionCode}" : "")
                + (options.Contains("-U") ? $" uid:{package.Uid}" : "")));
    }

    private static async Task PathAsync(Call call)
    {
        _ = call.Args.Take("--user") && call.ReadUser();
        var name = call.Only("PACKAGE");
        if (await (await call.ServiceAsync<IPackageManager>()).GetPackageAsync(name) is { } package)
            call.Print($"package:{package.CodePath}");
        else
            call.ExitCode = 1;
    }
}
