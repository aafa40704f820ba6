using System.Collections.Concurrent;
using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Inspector.Web;
using AndroidActors.Hosting.Shell;
using AndroidActors.Hosting.Shell.Files;

namespace AndroidActors.Hosting.Inspector.Sessions;

/// <summary>Does what a page asks, always as a command of a shell that has no access to the host's files.</summary>
internal sealed class PageActions(AndroidDevice device, SessionRecorder recorder)
{
    private const int LongestName = 200;

    private readonly ShortSettle _settle = new(device, TimeSpan.FromSeconds(2));
    private readonly ConcurrentDictionary<string, string> _packageByFile = [];
    private DeviceShell? _console;
    private int _consoleIsBusy;
    private int _drops;

    /// <summary>For a button: a shell of its own, so that a busy app holds up no other button.</summary>
    public Task<int> RunAsync(string command, EventStream events, CancellationToken cancellation) =>
        recorder.RecordAsync(new ScriptLine(command), () => ExecuteAsync(NewShell(), command, events, cancellation));

    /// <summary>For the Shell panel. All pages share its variables and folder, as the lines of the saved script will.</summary>
    public async Task<int> RunInConsoleAsync(string command, EventStream events, CancellationToken cancellation)
    {
        if (Interlocked.Exchange(ref _consoleIsBusy, 1) != 0)
            throw new HttpError(409, "The shell is still running a command, perhaps for another page.");
        try
        {
            var shell = _console = _console is { Interpreter.Exited: false } ? _console : NewShell();
            return await recorder.RecordAsync(new ScriptLine(command), () => ExecuteAsync(shell, command, events, cancellation));
        }
        finally
        {
            Volatile.Write(ref _consoleIsBusy, 0);
        }
    }

    /// <summary>Pushes a dropped file to the device, installs it from there and removes it, as adb does.</summary>
    public async Task<int> InstallAsync(
        string name, string? package, Stream body, EventStream events, CancellationToken cancellation)
    {
        if (name is "" or "." or ".." || name.Length > LongestName || name.Any(c => c is '/' or '\\' || char.IsControl(c)))
            throw new HttpError(400, $"The file needs a name of up to {LongestName} characters, without a folder.");
        var (files, folder) = (DeviceFiles.Of(device), $"/data/local/tmp/.dropped-{Interlocked.Increment(ref _drops)}");
        var path = $"{folder}/{name}";
        var install = package is null ? "pm install -t " : $"pm install -t --package {ScriptLine.Quote(package)} ";
        try
        {
            await using var file = files.CreateUnnamed();
            await body.CopyToAsync(file, cancellation);
            files.Name(file, path, 0b110_100_100);
            // Only its manifest is kept for the check of a saved script, and not the file.
            var app = TryRead(files, path, package);
            var line = new ScriptLine(install + HostPath(name, app)) { App = app is null ? null : () => app };
            return await recorder.RecordAsync(
                line, () => ExecuteAsync(NewShell(), install + ScriptLine.Quote(path), events, cancellation));
        }
        catch (FileError error)
        {
            throw new HttpError(507, $"The device cannot store {name}: {error.Message}");
        }
        finally
        {
            if (files.Stat(folder) is not null)
                files.Remove(folder, recursive: true);
        }
    }

    /// <summary>Null for a file that is no app, which the install then explains.</summary>
    private static AppPackage? TryRead(DeviceFiles files, string path, string? package)
    {
        try
        {
            using var file = files.OpenRead(path);
            return AppPackage.FromStream(file, path, new ParseOptions { PackageName = package });
        }
        catch (DeviceException)
        {
            return null;
        }
    }

    private static async Task<int> ExecuteAsync(
        DeviceShell shell, string command, EventStream events, CancellationToken cancellation)
    {
        await using Stream output = new EventOutput(events, "output"), error = new EventOutput(events, "error");
        return await shell.Interpreter.RunAsync(command, Stream.Null, output, error, cancellation);
    }

    /// <summary>A browser tells only a file's name, and every manifest has the same one.</summary>
    private string HostPath(string name, AppPackage? app) => app is null || _packageByFile.GetOrAdd(name, app.Name) == app.Name
        ? ScriptLine.Quote($"./{name}")
        : $"{ScriptLine.Quote($"./{app.Name}/{name}")} # a second file of that name: put it there";

    private DeviceShell NewShell() => new(device, new ShellOptions { Settle = _settle.SettleAsync });
}
