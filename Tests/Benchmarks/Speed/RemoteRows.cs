using Akka.Actor;
using Akka.Configuration;
using AndroidActors.Actors.Boot;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Device.Cluster;

namespace AndroidActors.Benchmarks.Speed;

/// <summary>A call over loopback TCP. Both ends of each pair are in this process, so that they are treated alike.</summary>
internal static class RemoteRows
{
    private const int Calls = 500;

    private static readonly Config Remote = ConfigurationFactory.ParseString("""
        akka.actor.provider = remote
        akka.remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0 }
        """).WithFallback(Bare.Quiet);

    public static async Task<Row[]> MeasureAsync()
    {
        using ActorSystem near = ActorSystem.Create("near", Remote), far = ActorSystem.Create("far", Remote);
        var path = far.ActorOf(Props.Create<Bare.Echo>()).Path
            .ToStringWithAddress(((ExtendedActorSystem)far).Provider.DefaultAddress);
        var echo = await near.ActorSelection(path).ResolveOne(TimeSpan.FromSeconds(30));

        var plan = ReplicatedStorage.Apply(new BootPlan());
        var node = await ClusterMember.StartAsync(DeviceConfig.Defaults, new MemberOptions(), plan, Console.Error.WriteLine);
        await node.WhenUpAsync(default);
        var joining = new MemberOptions { Seeds = [node.Endpoint] };
        var builder = new DeviceBuilder
        {
            Connect = (config, cancellation) => ClusterHost.AttachAsync(config, joining, Console.Error.WriteLine, cancellation),
        };
        double[] seconds;
        await using (var device = await builder.StartAsync())
        {
            seconds = await Rounds.MediansAsync(warmUps: 30, rounds: 31,
                () => Rounds.SecondsAsync(() => device.Shell.RunAsync(CallsAsync), Calls),
                () => Rounds.SecondsAsync(AsksAsync, Calls));
        }
        node.Leave();
        await node.Ended;
        return [Row.AtMost(1.5, "Binder call across nodes", seconds[0], "a remote Ask", seconds[1])];

        async Task AsksAsync()
        {
            for (var i = 0; i < Calls; i++)
                await echo.Ask<int>(i);
        }
    }

    /// <summary>Signal 0 only asks whether the process is there.</summary>
    private static async Task<bool> CallsAsync(ShellProcess shell)
    {
        var processes = shell.Processes;
        for (var i = 0; i < Calls; i++)
            await processes.KillAsync(pid: 1, signal: 0);
        return true;
    }
}
