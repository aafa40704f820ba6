using System.CommandLine;
using AndroidActors.Hosting.Cli;
using AndroidActors.Hosting.Cli.Demo;
using AndroidActors.Hosting.Cli.Soak;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Binder;

Preload.Start();
var root = new RootCommand(
    "Android's system side as Akka.NET actors: boot a device, install an app, and see what Android does and why.");
// Describing the other commands would only delay the one whose start-up counts most.
Command[] commands = args is ["run", ..] ? [RunCommand.Create()] :
[
    DemoCommand.Create(), RunCommand.Create(), ServeCommand.Create(), NodeCommand.Create(), SoakCommand.Create(),
    CertificateCommand.Create(),
];
Array.ForEach(commands, root.Add);
try
{
    // A word that begins with @ is a resource's name, not a file of more arguments.
    var arguments = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
    return await arguments.InvokeAsync(new InvocationConfiguration
    {
        EnableDefaultExceptionHandler = false,
        // Long enough for a node to be drained after SIGTERM.
        ProcessTerminationTimeout = TimeSpan.FromSeconds(60),
    });
}
catch (Exception failure) when (failure is DeviceException or RemoteException)
{
    await Console.Error.WriteLineAsync($"android-actors: {failure.Message}");
    return 1;
}
catch (OperationCanceledException)
{
    return 130;
}
