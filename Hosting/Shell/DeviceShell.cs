using System.Text;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell.Commands;
using AndroidActors.Hosting.Shell.Files;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Hosting.Shell.Text;

namespace AndroidActors.Hosting.Shell;

/// <summary>A shell session on a device. Each command returns when the device has settled. Run one text at a time.</summary>
public sealed class DeviceShell
{
    /// <summary>A session that cannot read the host's files.</summary>
    public DeviceShell(AndroidDevice device) : this(device, new ShellOptions())
    {
    }

    internal DeviceShell(AndroidDevice device, ShellOptions options)
    {
        Runner = new VerbRunner(device, options);
        var files = DeviceFiles.Of(device);
        Interpreter = new Interpreter(
            [.. VerbTable.Commands(Runner), .. TextCommands.All(files), .. FileCommands.All(files)], files)
        {
            StopOnFailure = options.StopOnFailure,
        };
    }

    internal Interpreter Interpreter { get; }

    internal VerbRunner Runner { get; }

    /// <summary>Runs commands, and returns what they printed.</summary>
    public async Task<ShellResult> RunAsync(string commands, CancellationToken cancellation = default)
    {
        using MemoryStream output = new(), error = new();
        var exitCode = await Interpreter.RunAsync(commands, Stream.Null, output, error, cancellation).ConfigureAwait(false);
        return new ShellResult(exitCode, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }
}

/// <summary>What shell commands gave.</summary>
/// <param name="ExitCode">The last command's exit code.</param>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error.</param>
public sealed record ShellResult(int ExitCode, string Output, string Error);

internal sealed record ShellOptions
{
    /// <summary>Whether <c>pm install</c> takes paths of the host. Only for the user's own command line.</summary>
    public bool HostFiles { get; init; }

    public bool StopOnFailure { get; init; }

    /// <summary>Stands in for <see cref="AndroidDevice.SettleAsync"/>, in a session that must not wait as long.</summary>
    public Func<CancellationToken, Task<bool>>? Settle { get; init; }
}
