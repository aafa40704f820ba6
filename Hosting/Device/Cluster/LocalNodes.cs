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
    private readonly NodeProgram _program;
    private readonly ClusterMember _parent;
    private volatile bool _disposed;

    /// <param name="program">The command that runs a node.</param>
    /// <param name="count">How many to start.</param>
    /// <param name="parent">The member that they join. It gets what they print.</param>
    public LocalNodes(NodeProgram program, int count, ClusterMember parent)
    {
        (_program, Count, _parent) = (program, count, parent);
        for (var i = 0; i < count; i++)
            Add();
    }

    /// <summary>How many it began with.</summary>
    public int Count { get; }

    /// <summary>Starts a further node, under a new name.</summary>
    public void Add()
    {
        var name = $"n{_processes.Count + 1}";
        string[] place = ["--name", name, "--seed", $"{_parent.Endpoint}", "--min-nodes", $"{Count}", "--child"];
        var process = Process.Start(new ProcessStartInfo(_program.Path, [.. _program.Arguments, .. place])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        _processes.Add(process);
        Follow(process, name, _parent);
    }

    public bool IsRunning(int osPid) => _processes.Exists(process => process.Id == osPid && !process.HasExited);

    /// <summary>Sends SIGKILL to the child that has this pid. False if none has.</summary>
    public bool Kill(int osPid)
    {
        var child = _processes.Find(process => process.Id == osPid);
        child?.Kill();
        return child is not null;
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

    /// <summary>
    /// A parent knows for certain when its child has died, so it needs neither a wait nor a majority to say so.
    /// </summary>
    private void Follow(Process process, string name, ClusterMember parent)
    {
        var errors = Task.Factory.StartNew(() => Relay(process.StandardError), TaskCreationOptions.LongRunning);
        Task.Factory.StartNew(() =>
        {
            var endpoint = Relay(process.StandardOutput);
            // The output ends only with the process. Its last words come first.
            errors.Wait();
            if (_disposed)
                return;
            if (endpoint is null)
                parent.End($"node {name} ended before it had joined");
            else
                parent.GiveUp(endpoint);
        }, TaskCreationOptions.LongRunning);

        Endpoint? Relay(StreamReader output)
        {
            Endpoint? endpoint = null;
            while (output.ReadLine() is { } line)
            {
                if (line.StartsWith("ready", StringComparison.Ordinal))
                    endpoint = Endpoint.Parse(line.Split(' ')[^1]);
                else if (!_disposed)
                    parent.Warn($"{name}: {line}");
            }
            return endpoint;
        }
    }
}
