using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>The options that <c>pm install</c> and <c>pm install-create</c> share.</summary>
/// <param name="Install">For the package manager.</param>
/// <param name="Parse">For the parser.</param>
internal sealed record InstallRequest(InstallOptions Install, ParseOptions Parse)
{
    public const string Usage =
        "[-r] [-R] [-d] [-t] [-g] [-S BYTES] [--system] [--signer NAME] [--package NAME] [--target-sdk N] [--placeholder K=V]";

    public string? Signer { get; init; }

    public int? User { get; init; }

    /// <summary>How many bytes will come on standard input.</summary>
    public long? Size { get; init; }

    public static InstallRequest Read(Call call)
    {
        var request = new InstallRequest(new InstallOptions(), new ParseOptions());
        while (call.Args.NextOption() is { } option)
            request = request.With(option, call);
        return request;
    }

    public static long ReadSize(Call call) =>
        call.Args.NextRequired("BYTES") is var text && long.TryParse(text, out var size) && size >= 0
            ? size
            : throw call.Error($"-S takes a number of bytes, not '{text}'", 255);

    /// <summary>Reads the app, installs it and prints the outcome.</summary>
    public async Task RunAsync(Call call, Func<ParseOptions, Task<ParsedPackage>> read)
    {
        try
        {
            var (info, warnings) = await read(Parse).ConfigureAwait(false);
            call.User = User;
            if (Signer is not null)
                info = info with { Signer = Signer == "debug" ? null : Signer };
            await call.StepAsync(async _ =>
                PackageVerbs.Report(call, await (await call.ServiceAsync<IPackageManager>()).InstallAsync(info, Install)))
                .ConfigureAwait(false);
            // After the outcome, since adb reads both streams as one and wants that to begin with "Success".
            foreach (var warning in warnings)
                call.Warn($"warning: {warning}");
        }
        catch (InstallException broken)
        {
            PackageVerbs.Report(call, broken.Message);
        }
    }

    private InstallRequest With(string option, Call call) => option switch
    {
        // What the device does anyway: replace, on internal storage, with all of the app.
        "-r" or "-f" or "--full" => this,
        "--user" when call.ReadUser() => this with { User = call.User },
        // These choose among native libraries or label the install, and change nothing that is modelled.
        "-i" or "--abi" or "--install-reason" or "--install-location" when call.Args.NextRequired() is not null => this,
        "-R" => this with { Install = Install with { Replace = false } },
        "-d" => this with { Install = Install with { AllowDowngrade = true } },
        "-t" => this with { Install = Install with { AllowTest = true } },
        "--system" => this with { Install = Install with { AsSystem = true } },
        "-g" => this with { Install = Install with { GrantAll = true } },
        "-S" => this with { Size = ReadSize(call) },
        "--signer" => this with { Signer = call.Args.NextRequired("NAME") },
        "--package" => this with { Parse = Parse with { PackageName = call.Args.NextRequired("NAME") } },
        "--target-sdk" => this with { Parse = Parse with { TargetSdk = call.Args.NextInt("N") } },
        "--placeholder" => call.Args.NextRequired("K=V").Split('=', 2) is [var key, var value]
            ? this with { Parse = Parse with { Placeholders = Parse.Placeholders.SetItem(key, value) } }
            : throw call.Error("--placeholder takes KEY=VALUE"),
        "-p" or "--dont-kill" or "--instant" or "--multi-package" or "--staged" or "--apex" =>
            throw call.Error($"{option} is not modelled", 255),
        _ => throw call.Args.UnknownOption(option),
    };
}
