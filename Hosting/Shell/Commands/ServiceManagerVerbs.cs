using System.Security;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>service</c> and <c>dumpsys</c>.</summary>
internal static class ServiceManagerVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("service list", "", "Lists the published Binder services", ListAsync),
        new("service check", "NAME", "Says whether a service is published", CheckAsync),
        new("dumpsys", "-l | SERVICE [SECTION]",
            "Prints a service's state, such as 'activity activities' or 'activity processes'", DumpAsync),
    ];

    private static async Task ListAsync(Call call)
    {
        call.Args.End();
        var names = await call.Shell.ServiceManager.ListServicesAsync();
        call.Print($"Found {names.Length} services:");
        foreach (var (i, name) in names.Index())
            call.Print($"{i}\t{name}: [{(await call.Shell.ServiceManager.CheckServiceAsync(name))?.Descriptor}]");
    }

    private static async Task CheckAsync(Call call)
    {
        var name = call.Only("NAME");
        call.Print(
            $"Service {name}: {(await call.Shell.ServiceManager.CheckServiceAsync(name) is null ? "not found" : "found")}");
    }

    private static async Task DumpAsync(Call call)
    {
        if (call.Args.IsEmpty || call.Args.Take("-l"))
        {
            call.Args.End();
            call.Print((await call.Shell.ServiceManager.ListServicesAsync()).Select(name => $"  {name}")
                .Prepend("Currently running services:"));
            return;
        }
        var name = call.Args.NextOption() is { } option
            ? throw call.Args.UnknownOption(option)
            : call.Args.NextRequired("SERVICE");
        var service = await call.Shell.ServiceManager.CheckServiceAsync(name)
            ?? throw new ShellException($"Can't find service: {name}");
        try
        {
            call.Write((await call.Shell.Import<IDumpable>(service).DumpAsync([.. call.Args.Rest()])).Value);
        }
        catch (SecurityException)
        {
            throw call.Error($"the dump of {name} is not modelled");
        }
    }
}
