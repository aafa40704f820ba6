using System.Diagnostics;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Device.Cluster;
using AndroidActors.Messages.Cluster;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Hosting.Cli.Soak;

/// <summary>Rounds of one fault each on a local cluster under load. A node that is lost is replaced by a new one.</summary>
internal sealed class ClusterSoak(AndroidDevice device, int seed, TextWriter script, CancellationToken cancellation)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    /// <summary>Longer than the quick profile's lease, so the node stands still, but not so long that it is given up.</summary>
    private static readonly TimeSpan BriefCut = TimeSpan.FromSeconds(2);

    private static readonly ImmutableArray<(Fault Fault, bool OfSystem)> Rounds =
    [
        (Fault.Kill, true), (Fault.BriefCut, false), (Fault.Kill, false),
        (Fault.Cut, true), (Fault.BriefCut, true), (Fault.Cut, false),
    ];

    private readonly ClusterHost _host = (ClusterHost)device.Host;
    private readonly ClusterLoad _load = new(device, seed, script);
    private readonly Random _random = new(seed);
    private int _round;

    private enum Fault { Kill, Cut, BriefCut }

    public static async Task<int> RunAsync(
        DeviceBuilder builder, int seed, int rounds, Replay replay, CancellationToken cancellation)
    {
        await using var device = await builder.StartAsync(cancellation);
        // What the load does depends on real time, so it cannot be drawn again from the seed.
        await using var taken = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 4096, FileOptions.DeleteOnClose);
        var script = TextWriter.Synchronized(new StreamWriter(taken) { NewLine = "\n" });
        var soak = new ClusterSoak(device, seed, script, cancellation);
        try
        {
            await soak.RunAsync(rounds);
        }
        catch (Exception failure) when (failure is SoakFailure or DeviceException)
        {
            return replay.Fail($"round {soak._round}", failure.Message, Copy);
        }

        replay.WriteIfWanted(Copy);
        return 0;

        void Copy(TextWriter file)
        {
            lock (script)
            {
                script.Flush();
                taken.Position = 0;
                using var lines = new StreamReader(taken, leaveOpen: true);
                while (lines.ReadLine() is { } line)
                    file.WriteLine(line);
            }
        }
    }

    private static int Actors(ActorView actor) => 1 + actor.Children.Sum(Actors);

    private async Task RunAsync(int rounds)
    {
        await TakeAsync(SoakApps.Push().Select(text => new Step(text, "the device is up")).Concat(SoakScript.Installs));
        await ClearAsync();
        var before = await NodesAsync();
        var threads = (await _host.MeasureAsync(cancellation)).Max(node => node.Threads);
        for (_round = 1; _round <= rounds; _round++)
        {
            await TakeAsync(SoakScript.Installs);
            await RoundAsync(Rounds[(_round - 1) % Rounds.Length], before.Length);
        }

        _round = rounds;
        await ClearAsync();
        await UntilAsync(() => FaultOfAsync("expect invariants --idle"));
        var actors = before.Sum(node => Actors(node.Actors));
        await UntilAsync(async () => (await NodesAsync()).Sum(node => Actors(node.Actors)) is var now && now > actors
            ? $"The nodes have {now} actors, and had {actors} at the start."
            : null);
        NodeUse[] use = [];
        await UntilAsync(async () => (use = await _host.MeasureAsync(cancellation)).Max(node => node.Threads) is var now
            && now > Math.Max(threads, Environment.ProcessorCount)
            ? $"A node has {now} threads, and none had more than {threads}." : null);
        Console.WriteLine($"Passed: {rounds} rounds, with {_load.Events} events and {_load.Acknowledged} acknowledged writes. "
            + $"The nodes are back at {actors} actors, with {string.Join(", ", use.Select(node => node.Threads))} threads "
            + $"and heaps of {string.Join(", ", use.Select(node => LongSoak.Mebibytes(node.Heap)))}.");
    }

    private async Task RoundAsync((Fault Fault, bool OfSystem) round, int size)
    {
        var (began, server, stop) = (Stopwatch.GetTimestamp(), await ServerAsync(), new TaskCompletionSource());
        var before = await NodesAsync();
        var victim = _random.GetItems(before.Where(node => node.RunsSystemServer == round.OfSystem).ToArray(), 1)[0];
        var what = $"{(round.OfSystem ? "system_server's" : "the app")} node {victim.Name} is " + round.Fault switch
        {
            Fault.Kill => "killed",
            Fault.Cut => "cut off",
            _ => $"cut off for {BriefCut.TotalSeconds} s",
        };
        var load = _load.RunAsync(stop.Task, cancellation);
        try
        {
            await Task.Delay(_random.Next(1000, 2000), cancellation);
            await script.WriteLineAsync($"# Round {_round}: {what}.");
            await StrikeAsync(round.Fault, victim, size);
        }
        finally
        {
            stop.SetResult();
        }

        await load;
        var spared = before.Where(node => node != victim || round.Fault == Fault.BriefCut).Select(node => node.Name);
        if (spared.Except((await NodesAsync()).Select(node => node.Name)).FirstOrDefault() is { } lost)
            throw new SoakFailure(
                $"{lost} was lost unasked when {what}. If the machine is busy, it may only have been too slow.");
        if (await ServerAsync() != server != (round.OfSystem && round.Fault != Fault.BriefCut))
            throw new SoakFailure($"system_server {(await ServerAsync() == server ? "lived on" : "restarted")} when {what}.");
        await _load.CheckWritesAsync(cancellation);
        await _load.RepairAsync(cancellation);
        await UntilAsync(() => FaultOfAsync("expect invariants --idle"));
        var log = await device.Shell.Logd.ReadAsync([LogBuffer.Crash], 0);
        if (log.Entries.Select(LogWatch.Judge).FirstOrDefault(fault => fault is not null) is { } crash)
            throw new SoakFailure($"The log shows {crash}");
        Console.WriteLine($"Round {_round}: {what}. All holds, after {Stopwatch.GetElapsedTime(began).TotalSeconds:0} s.");
    }

    private async Task StrikeAsync(Fault fault, NodeView victim, int size)
    {
        var children = _host.Children!;
        if (fault == Fault.Kill)
            children.Kill(victim.OsPid);
        else
            _host.CutOff(victim.Name, fault == Fault.Cut ? Patience : BriefCut);
        if (fault == Fault.BriefCut)
        {
            await Task.Delay(BriefCut * 1.5, cancellation);
            return;
        }

        await UntilAsync(() => Task.FromResult(children.IsRunning(victim.OsPid) ? $"{victim.Name} has not stopped." : null));
        await UntilAsync(async () => (await NodesAsync()).Any(node => node.Name == victim.Name) ? "It is still a member." : null);
        children.Add();
        await UntilAsync(async () => (await NodesAsync()).Length < size ? "The new node has not joined." : null);
    }

    private async Task ClearAsync() => await TakeAsync(SoakScript.Removal.Append("am kill-all").Select(text => new Step(text)));

    private async Task TakeAsync(IEnumerable<Step> steps)
    {
        foreach (var step in steps)
            await _load.TakeAsync(step, cancellation);
    }

    private async Task<string> ServerAsync() =>
        (await _load.TakeAsync(new Step("pidof system_server", "the runtime is up"), cancellation)).Output;

    private Task<ImmutableArray<NodeView>> NodesAsync() => _host.NodesAsync(cancellation);

    private async Task<string?> FaultOfAsync(string check) =>
        await _load.TakeAsync(new Step(check), cancellation) is { ExitCode: not 0 } result ? result.Error.TrimEnd() : null;

    /// <summary>
    /// The real clock goes on, so a check may meet something that is under way. It fails only if it never holds.
    /// </summary>
    private async Task UntilAsync(Func<Task<string?>> fault)
    {
        for (var began = Stopwatch.GetTimestamp(); ; await Task.Delay(Poll, cancellation))
        {
            string? cause;
            try
            {
                cause = await fault();
            }
            catch (DeviceException failover)
            {
                cause = failover.Message;
            }

            if (cause is null)
                return;
            if (Stopwatch.GetElapsedTime(began) > Patience)
                throw new SoakFailure($"After {Patience.TotalSeconds} s: {cause}");
        }
    }
}
