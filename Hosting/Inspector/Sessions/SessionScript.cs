using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;
using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Hosting.Inspector.Sessions;

/// <summary>
/// Writes a session as a script for <c>run</c>. That device has another clock, and knows nothing of adb or of stored data, so the
/// script is first replayed on such a device. A line that fails there becomes a comment that says so.
/// </summary>
internal sealed class SessionScript(DeviceOrigin origin)
{
    private const int MaxReplays = 5;

    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(1);

    public async Task<string> WriteAsync(IReadOnlyList<SessionStep> steps, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Limit);
        try
        {
            return await CheckAsync(steps, limit.Token) is { } lines
                ? Text(steps, lines, "It passed a replay on a new device.")
                : Text(steps, Lines(steps, withPauses: true), "It may not pass: each replay on a new device failed elsewhere.");
        }
        catch (Exception failure)
            when (failure is DeviceException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            var cause = failure is DeviceException ? failure.Message : "the replay took over a minute.";
            return Text(steps, Lines(steps, withPauses: true), $"It has not been checked: {cause}");
        }
    }

    /// <summary>As <c>run</c> reads a script: each complete command by itself, up to the first that fails.</summary>
    private static async Task<string?> RunAsync(DeviceShell shell, string text, CancellationToken cancellation)
    {
        var (command, lines) = ("", text.ReplaceLineEndings("\n").Split('\n'));
        foreach (var line in lines)
        {
            if (!Interpreter.IsComplete(command += line + "\n"))
                continue;
            using var error = new MemoryStream();
            var exitCode = await shell.Interpreter.RunAsync(command, Stream.Null, Stream.Null, error, cancellation);
            cancellation.ThrowIfCancellationRequested();
            if (shell.Interpreter.Exited)
                return "it ends the script";
            if (exitCode != 0)
            {
                error.Position = 0;
                using var reader = new StreamReader(error);
                return await reader.ReadLineAsync(cancellation) ?? $"exit code {exitCode}";
            }
            command = "";
        }
        return command.Length == 0 ? null : "it is incomplete";
    }

    private static async Task<string?> InstallAsync(AndroidDevice device, Func<AppPackage> app)
    {
        try
        {
            await device.InstallAsync(app());
            return null;
        }
        catch (DeviceException refusal)
        {
            return refusal.Message;
        }
    }

    private async Task<List<ScriptLine>?> CheckAsync(IReadOnlyList<SessionStep> steps, CancellationToken cancellation)
    {
        // The pauses between a person's clicks seldom matter, and are kept only if they do.
        var lines = Lines(steps, withPauses: false);
        var failures = await ReplayAsync(lines, cancellation);
        if (failures > 0 && Lines(steps, withPauses: true) is var timed
            && await ReplayAsync(timed, cancellation) is var timedFailures && timedFailures < failures)
        {
            (lines, failures) = (timed, timedFailures);
        }
        // A line that failed may have had an effect, on which later ones relied.
        for (var replays = 0; failures > 0 && replays < MaxReplays; replays++)
            failures = await ReplayAsync(lines, cancellation);
        return failures == 0 ? lines : null;
    }

    /// <summary>Leaves out the lines that fail, and returns their number.</summary>
    private async Task<int> ReplayAsync(List<ScriptLine> lines, CancellationToken cancellation)
    {
        await using var device = await origin.Image().UseVirtualClock().StartAsync(cancellation);
        var (shell, failures) = (NewShell(), 0);
        for (var i = 0; i < lines.Count; i++)
        {
            if (lines[i] is not { LeftOut: null } line)
                continue;
            var cause = await (line.App is { } app ? InstallAsync(device, app) : RunAsync(shell, line.Text, cancellation));
            if (cause is null)
                continue;
            lines[i] = line with { LeftOut = $"This failed in the replay ({cause}):" };
            shell = shell.Interpreter.Exited ? NewShell() : shell;
            failures++;
        }
        return failures;

        DeviceShell NewShell() => new(device, new ShellOptions { StopOnFailure = true });
    }

    private List<ScriptLine> Lines(IEnumerable<SessionStep> steps, bool withPauses)
    {
        List<ScriptLine> lines =
        [
            .. origin.Installed.Select(path =>
                new ScriptLine(string.Join(' ', origin.InstallCommand(path).Select(ScriptLine.Quote)))
                {
                    App = () => AppPackage.FromFile(path, origin.Supplied),
                }),
        ];
        foreach (var step in steps)
        {
            lines.Add(new ScriptLine(""));
            if (withPauses && step.Pause.TotalSeconds >= 0.1)
                lines.Add(new ScriptLine(FormattableString.Invariant($"sleep {step.Pause.TotalSeconds:0.#}")));
            lines.AddRange(step.Lines);
        }
        return lines;
    }

    private string Text(IReadOnlyList<SessionStep> steps, List<ScriptLine> lines, string verdict)
    {
        var hasDrops = steps.Any(step => step.Lines[0] is { App: not null, LeftOut: null });
        string?[] header =
        [
            $"A session of the inspector. {verdict}",
            steps.Count == SessionRecorder.MaxSteps ? $"Only its first {SessionRecorder.MaxSteps} actions were kept." : null,
            hasDrops ? "Run it in the folder that has the dropped files:" : "Run it with:",
            "  " + string.Join(' ', ["android-actors run", .. origin.Options.Select(ScriptLine.Quote), "session.sh"]),
        ];
        return string.Concat(header.OfType<string>().Select(ScriptLine.Comment).Concat(lines.Select(line => $"{line}"))
            .Select(line => line + "\n"));
    }
}
