using System.Diagnostics;
using System.Text;

namespace AndroidActors.Tests.Support;

internal sealed record CliResult(int ExitCode, string Output, string Error);

/// <summary>
/// The built <c>android-actors</c>, or a tool that drives it, as a child process. Disposing it ends the process, should it still
/// run.
/// </summary>
internal sealed class Cli : IDisposable
{
    /// <summary>Only so that a hang fails its test.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Task<string> _error;

    public Cli(string program, string[] arguments, Dictionary<string, string>? environment = null)
    {
        var utf8 = new UTF8Encoding(false);
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = utf8,
            StandardOutputEncoding = utf8,
            StandardErrorEncoding = utf8,
        };
        // A test's process ends before recompiling its hot methods pays off, and that is a third of a short cluster's work.
        start.Environment["DOTNET_TC_CallCountingDelayMs"] = $"{60_000:X}";
        foreach (var (name, value) in environment ?? [])
            start.Environment[name] = value;
        Process = Process.Start(start)!;
        _error = Process.StandardError.ReadToEndAsync();
    }

    /// <summary>A published command starts in half the time, so CI names that one.</summary>
    public static string Program { get; } = Environment.GetEnvironmentVariable("ANDROID_ACTORS_PROGRAM")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "android-actors.exe" : "android-actors");

    public Process Process { get; }

    public static Cli Start(params string[] arguments) => new(Program, arguments);

    /// <summary>Runs it in a network namespace. <c>ip</c> replaces itself with it, so the process is the command's own.</summary>
    public static Cli StartInNamespace(string name, params string[] arguments) =>
        new(Outside.Tool("ip"), ["netns", "exec", name, Program, .. arguments]);

    /// <summary>Runs it with a terminal for its input and output. The arguments are a shell's words.</summary>
    public static Cli StartOnTerminal(string arguments)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "util-linux's script provides the terminal");
        return new(Outside.Tool("script"),
            ["-qec", $"stty cols 80 rows 24; TERM=xterm NO_COLOR= '{Program}' {arguments}", "/dev/null"]);
    }

    /// <summary>Runs it to its end, with no input.</summary>
    public static async Task<CliResult> RunAsync(params string[] arguments)
    {
        using var cli = Start(arguments);
        return await cli.FinishAsync();
    }

    public async Task SendAsync(string line)
    {
        await Process.StandardInput.WriteAsync(line + "\n");
        await Process.StandardInput.FlushAsync();
    }

    /// <summary>Null at the end of the output.</summary>
    public Task<string?> ReadLineAsync() => Process.StandardOutput.ReadLineAsync().WaitAsync(Patience);

    /// <summary>Reads the output up to and with this text.</summary>
    public async Task<string> ReadUntilAsync(string end)
    {
        var (text, next) = (new StringBuilder(), new char[1]);
        while (text.Length < end.Length || text.ToString(text.Length - end.Length, end.Length) != end)
        {
            if (await Process.StandardOutput.ReadAsync(next).AsTask().WaitAsync(Patience) == 0)
                Assert.Fail($"The output ended without '{end}': {text}{await _error}");
            text.Append(next[0]);
        }
        return text.ToString();
    }

    /// <summary>Waits for the exit, by default after ending the input. The output is what has not been read yet.</summary>
    public async Task<CliResult> FinishAsync(bool endInput = true)
    {
        if (endInput)
            Process.StandardInput.Close();
        var output = await Process.StandardOutput.ReadToEndAsync().WaitAsync(Patience);
        await Process.WaitForExitAsync().WaitAsync(Patience);
        return new CliResult(Process.ExitCode, output, await _error.WaitAsync(Patience));
    }

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.Dispose();
    }
}
