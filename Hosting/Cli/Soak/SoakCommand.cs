using System.CommandLine;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Device.Cluster;

namespace AndroidActors.Hosting.Cli.Soak;

/// <summary><c>soak</c>: puts a device through seeded events and faults, and checks that it holds.</summary>
internal static class SoakCommand
{
    public static Command Create()
    {
        var seed = Number("--seed", "The number that decides the events. By default a new one");
        var events = Number("--events", "How many events. By default 10000, or 1000 with --repeat");
        var checkEvery = Number("--check-every", "Checks the invariants after so many events. By default 10");
        var repeat = Number("--repeat", "Runs the same script so often, on busy cores, and compares the runs");
        var nodes = Number("--nodes", "Kills and cuts off the nodes of a local cluster of this size, under load");
        var rounds = Number("--rounds", "How many faults, with --nodes. By default 6");
        var script = Text("--script", "FILE", "Writes the script here, even if nothing fails");
        var data = Text("--data", "DIR", "Keeps the device's data in this new or empty folder");
        var config = Text("--config", "FILE", "A HOCON file that overrides akka.hocon");
        var command = new Command("soak", "Puts a device through random use and faults, and checks its invariants throughout")
        {
            seed, events, checkEvery, repeat, nodes, rounds, script, data, config,
        };
        command.SetAction(async (arguments, cancellation) =>
        {
            var (folder, hocon) = (arguments.GetValue(data), arguments.GetValue(config));
            Exclude(nodes, events, checkEvery, repeat);
            Exclude(repeat, data);
            if (Given(rounds) && !Given(nodes))
                throw new DeviceException("--rounds needs --nodes.");
            if (folder is not null && (string.IsNullOrWhiteSpace(folder)
                || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())))
                throw new DeviceException(
                    $"A soak changes what a device keeps, so --data takes a new or empty folder, not '{folder}'.");

            var number = arguments.GetValue(seed) ?? Random.Shared.Next(1_000_000);
            string[] settings = hocon is null ? [] : ["--config", hocon];
            var (size, runs) = (Read(nodes, 0, 3, 16), Read(repeat, 0, 2));
            var count = Given(nodes) ? Read(rounds, 6)
                : Given(repeat) ? Read(events, 1000, 1, RepeatedSoak.MaxEvents) : Read(events, 10_000);
            var steps = new SoakScript(number, count, Read(checkEvery, 10));
            var builder = Builder();
            var replay =
                new Replay(number, arguments.GetValue(script), Given(nodes) ? [.. settings, "--nodes", $"{size}"] : settings);
            // A file that cannot be written is better found now than after an hour.
            replay.WriteIfWanted(_ => { });
            Console.WriteLine($"Seed {number}");
            if (Given(repeat))
                return await RepeatedSoak.RunAsync(steps, runs, Builder, replay, cancellation);
            if (!Given(nodes))
                return await LongSoak.RunAsync(steps, builder, replay, cancellation);
            var program = NodeCommand.Program([.. settings, .. folder is null ? [] : new[] { "--data", folder }, "--cuttable"]);
            builder.Connect = (device, stop) => ClusterHost.StartLocalAsync(
                device, new MemberOptions { Cuttable = true }, size, program, Console.Error.WriteLine, stop);
            return await ClusterSoak.RunAsync(builder, number, count, replay, cancellation);

            bool Given(Option option) => arguments.GetResult(option) is { Implicit: false };

            void Exclude(Option option, params Option[] others)
            {
                if (Given(option) && Array.Find(others, Given) is { } other)
                    throw new DeviceException($"{option.Name} does not go with {other.Name}.");
            }

            int Read(Option<int?> option, int standard, int least = 1, int most = int.MaxValue - 1) =>
                arguments.GetValue(option) is not { } given ? standard
                : given >= least && given <= most ? given
                : throw new DeviceException($"{option.Name} takes {least} to {most}, not {given}.");

            DeviceBuilder Builder()
            {
                var device = hocon is null ? new DeviceBuilder() : new DeviceBuilder().Configure(HostFiles.ReadText(hocon));
                return folder is null ? device : device.UseDataDirectory(folder);
            }
        });
        return command;
    }

    private static Option<int?> Number(string name, string description) =>
        new(name) { Description = description, HelpName = "N" };

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };
}
