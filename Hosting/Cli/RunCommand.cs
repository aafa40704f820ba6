using System.CommandLine;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;
using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Hosting.Cli;

/// <summary><c>run</c>: boots, runs shell commands as they arrive, and shuts down.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var script = new Argument<string?>("SCRIPT")
        {
            Description = "A file of shell commands, or - for standard input",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var text = new Option<string>("-c") { Description = "The commands to run", HelpName = "TEXT" };
        var keepGoing = new Option<bool>("--keep-going")
        {
            Description = "Goes on after a failing command. The exit code is then the first failure's",
        };
        var command = new Command("run", "Boots a device, runs shell commands and shuts down. With no commands, gives a prompt")
        {
            script, text, keepGoing,
        };
        var device = new DeviceOptions(command);
        command.SetAction(async (arguments, cancellation) =>
        {
            var (path, inline) = (arguments.GetValue(script), arguments.GetValue(text));
            if (path is not null && inline is not null)
                throw new DeviceException($"Give either -c or a script, not both. '{path}' was read as the script.");
            if (path is ['-', _, ..])
                throw new DeviceException($"run has no option {path}. See 'android-actors run --help'.");
            var prompt = path is null && inline is null && !Console.IsInputRedirected;
            using var lines = inline is not null ? new StringReader(inline)
                : prompt ? Console.In
                : path is null or "-" ? new StreamReader(Console.OpenStandardInput())
                : HostFiles.OpenText(path);
            await using var running = await device.Builder(arguments, virtualClock: true).StartAsync(cancellation);
            running.EndsWithProcess = true;
            var options = new ShellOptions { HostFiles = true, StopOnFailure = !prompt && !arguments.GetValue(keepGoing) };
            return await RunAsync(new DeviceShell(running, options).Interpreter, lines, prompt, cancellation);
        });
        return command;
    }

    private static async Task<int> RunAsync(Interpreter shell, TextReader lines, bool prompt, CancellationToken cancellation)
    {
        await using Stream output = StandardOutput.Open(), error = Console.OpenStandardError();
        if (prompt)
            await Console.Error.WriteLineAsync("The device is up. 'help' lists the commands; 'exit' or Ctrl+D shuts it down.");
        var (firstFailure, keepGoing) = (0, !shell.StopOnFailure);
        while (await ReadCommandAsync(lines, prompt ? shell.Directory : null, cancellation) is { } text)
        {
            var status = await shell.RunAsync(text, Stream.Null, output, error, cancellation);
            if (shell.Exited || (status != 0 && shell.StopOnFailure) || status == Interpreter.Interrupted)
                return status;
            if (firstFailure == 0 && !prompt)
                firstFailure = keepGoing && shell.FirstFailure != 0 ? shell.FirstFailure : status;
        }
        return firstFailure;
    }

    /// <summary>One line, or as many as an open quote or loop needs. Null at the end of the input.</summary>
    private static async Task<string?> ReadCommandAsync(TextReader lines, string? promptDirectory, CancellationToken cancellation)
    {
        string? text = null;
        do
        {
            if (promptDirectory is not null)
                await Console.Error.WriteAsync(text is null ? $"actors:{promptDirectory} $ " : "> ");
            // A read from the console cannot be cancelled, only abandoned.
            if (await Task.Run(lines.ReadLine, cancellation).WaitAsync(cancellation) is not { } line)
                return text;
            text += (promptDirectory is null ? HostFiles.Decoded(line, "The script") : line) + "\n";
        }
        while (!Interpreter.IsComplete(text));
        return text;
    }
}
