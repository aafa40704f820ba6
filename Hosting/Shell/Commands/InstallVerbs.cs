using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Hosting.Shell.Files;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>pm install</c> from files or standard input, and install sessions, which is how adb sends split APKs.</summary>
internal static class InstallVerbs
{
    private const string NoRoom = "INSTALL_FAILED_INSUFFICIENT_STORAGE";

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("pm install", $"{InstallRequest.Usage} FILE...",
            "Installs an APK with its splits, a manifest or a project. -R never replaces, -d allows a downgrade, "
            + "-t a test-only app, -g grants its runtime permissions, -S reads it from the input. "
            + "--signer signs it with the key of that name, such as platform",
            InstallAsync) { OnHost = true },
        new("pm install-create", InstallRequest.Usage, "Opens an install session", Create) { OnHost = true },
        new("pm install-write", "[-S BYTES] SESSION NAME [FILE|-]", "Gives a session an APK", WriteAsync) { OnHost = true },
        new("pm install-commit", "SESSION", "Installs what a session was given", CommitAsync) { OnHost = true },
        new("pm install-abandon", "SESSION", "Drops a session", Abandon) { OnHost = true },
    ];

    private static async Task InstallAsync(Call call)
    {
        using var session = new InstallSession(InstallRequest.Read(call));
        string[] paths = session.Request.Size is not null && call.Args.IsEmpty
            ? ["-"]
            : [call.Args.NextRequired("FILE"), .. call.Args.Rest()];
        var files = DeviceFiles.Of(call.Device);
        await session.Request.RunAsync(call, async options =>
        {
            if (call.Options.HostFiles
                && paths is not ["-"] && files.Stat(call.Context.Locate(paths[0])) is not { IsDirectory: false })
                return PackageParser.ParsePaths(paths, options);
            foreach (var path in paths)
                session.Files.Add(path == "-"
                    ? (await StageAsync(call, path, session.Request.Size), "base.apk")
                    : (Open(call, path), path));
            return PackageParser.ParseStreams(session.Files, options);
        });
    }

    private static Task Create(Call call)
    {
        var request = InstallRequest.Read(call);
        call.Args.End();
        call.Print($"Success: created install session [{InstallSessions.Of(call.Device).Create(request)}]");
        return Task.CompletedTask;
    }

    private static async Task WriteAsync(Call call)
    {
        long? size = call.Args.Take("-S") ? InstallRequest.ReadSize(call) : null;
        var (id, name, path) = (call.Args.NextInt("SESSION"), call.Args.NextRequired("NAME"), call.Args.Next() ?? "-");
        call.Args.End();
        var sessions = InstallSessions.Of(call.Device);
        sessions.Find(id);
        Stream? staged = null;
        try
        {
            var length = (staged = await StageAsync(call, path, size)).Length;
            sessions.Add(id, name, staged);
            staged = null;
            call.Print($"Success: streamed {length} bytes");
        }
        catch (InstallException broken)
        {
            PackageVerbs.Report(call, broken.Message);
        }
        finally
        {
            staged?.Dispose();
        }
    }

    private static async Task CommitAsync(Call call)
    {
        using var session = TakeSession(call);
        await session.Request.RunAsync(call, options => Task.FromResult(PackageParser.ParseStreams(session.Files, options)));
    }

    private static Task Abandon(Call call)
    {
        TakeSession(call).Dispose();
        call.Print("Success");
        return Task.CompletedTask;
    }

    private static InstallSession TakeSession(Call call)
    {
        var id = call.Args.NextInt("SESSION");
        call.Args.End();
        return InstallSessions.Of(call.Device).Take(id);
    }

    private static Stream Open(Call call, string path)
    {
        try
        {
            return DeviceFiles.Of(call.Device).OpenRead(call.Context.Locate(path));
        }
        catch (FileError error)
        {
            throw new InstallException(
                InstallCodes.InvalidUri,
                $"Can't open file: {path}: {error.Message}. Put it on the device first, under /data/local/tmp");
        }
    }

    /// <summary>Copies a device file or the input into the device's storage, where the parser can seek in it.</summary>
    private static async Task<Stream> StageAsync(Call call, string path, long? given)
    {
        await using var file = path == "-" ? null : Open(call, path);
        var size = file?.Length ?? (given > 0 ? given.Value : throw call.Error("Error: must specify a APK size, with -S", 255));
        if (size > ParseLimits.ApkBytes)
            throw new InstallException(InstallCodes.InvalidApk, ParseLimits.Exceeded("The APK", ParseLimits.ApkBytes));
        var files = DeviceFiles.Of(call.Device);
        var staged = files.CreateUnnamed();
        try
        {
            files.Store.CheckRoom(size);
            for (var buffer = new byte[64 << 10]; staged.Length < size;)
            {
                var wanted = buffer.AsMemory(0, (int)Math.Min(buffer.Length, size - staged.Length));
                var count = await (file ?? call.Context.Input).ReadAsync(wanted, call.Context.Cancellation);
                await staged.WriteAsync(count > 0 ? wanted[..count]
                    : throw new InstallException(InstallCodes.InvalidApk,
                        $"The input ended after {staged.Length} of {size} bytes"));
            }
            return staged;
        }
        catch (Exception failure)
        {
            await staged.DisposeAsync();
            if (failure is FileError)
                throw new InstallException(NoRoom, failure.Message);
            throw;
        }
    }
}
