using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>pm</c>: installing, removing and listing packages.</summary>
internal static class PackageVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("pm install", "[-r] [-R] [-d] [-t] [-g] [--signer NAME] [--package NAME] [--target-sdk N] [--placeholder K=V] FILE...",
            "Installs an APK with its splits, a manifest or a project. -R never replaces, -d allows a downgrade, "
            + "-t a test-only app, -g grants its runtime permissions. --signer signs it with the key of that name, such as platform", InstallAsync) { OnHost = true },
        new("pm uninstall", "PACKAGE", "Removes a package", UninstallAsync),
        new("pm list packages", "[-f] [-U] [-s] [-3] [-e] [-d] [--show-versioncode] [TEXT]", "Lists the packages whose names contain the text", ListAsync),
        new("pm path", "PACKAGE", "Prints where a package's APK would be", PathAsync),
    ];

    private static async Task InstallAsync(Call call)
    {
        var (install, parse) = (new InstallOptions(), new ParseOptions());
        string? signer = null;
        while (call.Args.NextOption() is { } option)
        {
            (install, parse) = option switch
            {
                "-r" => (install, parse),
                "--user" when call.ReadUser() => (install, parse),
                "-R" => (install with { Replace = false }, parse),
                "-d" => (install with { AllowDowngrade = true }, parse),
                "-t" => (install with { AllowTest = true }, parse),
                "-g" => (install with { GrantAll = true }, parse),
                "--signer" when (signer = call.Args.NextRequired("NAME")) is not null => (install, parse),
                "--package" => (install, parse with { PackageName = call.Args.NextRequired("NAME") }),
                "--target-sdk" => (install, parse with { TargetSdk = call.Args.NextInt("N") }),
                "--placeholder" => (install, call.Args.NextRequired("K=V").Split('=', 2) is [var key, var value]
                    ? parse with { Placeholders = parse.Placeholders.SetItem(key, value) }
                    : throw call.Error("--placeholder takes KEY=VALUE")),
                _ => throw call.Args.UnknownOption(option),
            };
        }
        string[] paths = [call.Args.NextRequired("FILE"), .. call.Args.Rest()];
        if (!call.Options.HostFiles)
            throw call.Error("this shell cannot read the host's files");
        try
        {
            var parsed = PackageParser.ParsePaths(paths, parse);
            if (signer is not null)
                parsed = parsed with { Info = parsed.Info with { Signer = signer == "debug" ? null : signer } };
            foreach (var warning in parsed.Warnings)
                call.Warn($"warning: {warning}");
            await call.StepAsync(async _ => Report(call, await (await call.ServiceAsync<IPackageManager>()).InstallAsync(parsed.Info, install))).ConfigureAwait(false);
        }
        catch (InstallException broken)
        {
            Report(call, broken.Message);
        }
    }

    private static async Task UninstallAsync(Call call)
    {
        _ = call.Args.Take("--user") && call.ReadUser();
        var package = call.Only("PACKAGE");
        Report(call, await (await call.ServiceAsync<IPackageManager>()).UninstallAsync(package));
    }

    private static void Report(Call call, string? failure)
    {
        call.Print(failure is null ? "Success" : $"Failure [{failure}]");
        call.ExitCode = failure is null ? 0 : 1;
    }

    private static async Task ListAsync(Call call)
    {
        var options = new HashSet<string>();
        while (call.Args.NextOption() is { } option)
        {
            if (option is not ("-f" or "-U" or "-s" or "-3" or "-e" or "-d" or "--show-versioncode") && !(option == "--user" && call.ReadUser()))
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
