using System.Diagnostics;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>How to start a node: a program, and the arguments before those that place the node in its cluster.</summary>
internal sealed record NodeProgram(string Path, ImmutableArray<string> Arguments);

/// <summary>
/// Nodes as child processes. Each ends when its standard input does, which the operating system closes however this process dies.
/// </summary>
internal sealed class LocalNodes : IDisposable
{
    private readonly List<Process> _processes = [];
    private volatile bool _disposed;

    /// <param name="program">The command that runs a node.</param>
    /// <param name="count">How many to start.</param>
    /// <param name="seed">The member that they join.</param>
    /// <param name="warn">Gets what they print.</param>
    /// <param name="lost">Told if a node fails as it starts.</param>
    public LocalNodes(NodeProgram program, int count, Endpoint seed, Action<string> warn, Action<string> lost)
    {
        for (var i = 1; i <= count; i++)
        {
            var (name, isUp) = ($"n{i}", false);
            var process = new Process
            {
                StartInfo = new ProcessStartInfo(program.Path, [.. program.Arguments, "--name", name, "--seed", $"{seed}", "--min-nodes", $"{count}", "--child"])
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                },
                EnableRaisingEvents = true,
            };
            process.OutputDataReceived += Relay;
            process.ErrorDataReceived += Relay;
            process.Exited += (_, _) =>
            {
                if (!isUp)
                    lost($"node {name} ended before it had joined");
            };
            process.Start();
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();
            _processes.Add(process);

            void Relay(object sender, DataReceivedEventArgs line)
            {
                if (line.Data?.StartsWith("ready", StringComparison.Ordinal) == true)
                    isUp = true;
                else if (line.Data is { } text && !_disposed)
                    warn($"{name}: {text}");
            }
        }
    }

    public void Dispose()
    {
        _disposed = true;
        _processes.ForEach(process => process.Kill());
        foreach (var process in _processes)
        {
            process.WaitForExit(TimeSpan.FromSeconds(5));
            process.Dispose();
        }
    }
}
