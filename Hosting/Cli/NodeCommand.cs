using System.CommandLine;
using System.Runtime.InteropServices;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Device.Cluster;
using AndroidActors.Hosting.Device.Storage;
using AndroidActors.Hosting.Device.Tracing;

namespace AndroidActors.Hosting.Cli;

/// <summary><c>node</c>: one member of a cluster, until it is drained or cut off.</summary>
internal static class NodeCommand
{
    private const int CutOff = 3;

    public static Command Create()
    {
        var name = new Option<string>("--name")
        {
            Description = "What 'nodes' and 'ps' call it. By default its address",
            HelpName = "NAME",
        };
        var minNodes = new Option<int>("--min-nodes")
        {
            Description = "The first boot waits for this many nodes",
            HelpName = "N",
            DefaultValueFactory = _ => 1,
        };
        var child = new Option<bool>("--child") { Description = "Ends when standard input does", Hidden = true };
        var traced = new Option<bool>("--traced") { Description = "Records its boot for the parent's trace", Hidden = true };
        var cuttable = new Option<bool>("--cuttable") { Description = "Lets a soak cut it off", Hidden = true };
        var install = new Option<string[]>("--install")
        {
            Description = "Installs an app at each boot. Give a C# app's .dll to every node. Repeatable",
            HelpName = "FILE",
        };
        var load = new Option<string[]>("--load") { Description = "A .dll whose app the parent installs", Hidden = true };
        var command = new Command("node", "Runs one node of a device that spans several hosts. SIGTERM drains it")
        {
            name,
            minNodes,
            install,
            load,
            child,
            traced,
            cuttable,
        };
        var (cluster, image) = (new ClusterOptions(command), new ImageOptions(command));
        command.SetAction(async (arguments, cancellation) =>
        {
            var options =
                cluster.Read(arguments) with { Name = arguments.GetValue(name), MinNodes = arguments.GetValue(minNodes) };
            if (options.Name is { } given && (given.Length == 0 || given.Any(char.IsWhiteSpace)))
                throw new DeviceException($"A node's name is one word, not '{given}'.");
            var isChild = arguments.GetValue(child);
            using var interrupt = isChild ? FollowParent() : null;
            var builder = image.Builder(arguments);
            if (arguments.GetValue(traced))
                builder.Configure(DeviceTracing.FromBoot);
            Array.ForEach(arguments.GetValue(load) ?? [], image.Apps.Load);
            builder.Plan =
                builder.Plan with { Apps = [.. image.Apps.Read(arguments.GetValue(install) ?? []).Select(app => app.Info)] };
            using var store = builder.OpenStore?.Invoke();
            store?.Claim(StoreClaim.Shared);
            if (store is not null && !isChild)
                await store.VerifyAsync(builder.Config);
            var member = await ClusterMember.StartAsync(
                store?.Apply(builder.Config) ?? builder.Config,
                options with { Store = store?.Name, Cuttable = arguments.GetValue(cuttable) },
                store?.Apply(builder.Plan) ?? ReplicatedStorage.Apply(builder.Plan), Console.Error.WriteLine);
            await member.WhenUpAsync(cancellation);
            Console.WriteLine($"ready: node {member.Name} on {member.Endpoint}");

            await using var drain = cancellation.Register(member.Leave);
            if (await member.Ended is not { } cause)
                return 0;
            await Console.Error.WriteLineAsync($"android-actors: node {member.Name} has ended its processes and stops: {cause}.");
            return CutOff;
        });
        return command;
    }

    /// <summary>The command that starts a node of this same program.</summary>
    public static NodeProgram Program(IEnumerable<string> options)
    {
        var program = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(program) == "dotnet" ? [typeof(NodeCommand).Assembly.Location] : [];
        return new NodeProgram(program, [.. assembly, "node", .. options]);
    }

    /// <summary>Ctrl+C reaches every process of the terminal. A child leaves it to its parent, and ends when that does.</summary>
    private static PosixSignalRegistration FollowParent()
    {
        new Thread(() =>
        {
            Console.OpenStandardInput().CopyTo(Stream.Null);
            System.Diagnostics.Process.GetCurrentProcess().Kill();
        })
        { IsBackground = true }.Start();
        return PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
    }
}
