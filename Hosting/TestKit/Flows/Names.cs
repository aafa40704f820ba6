using System.Collections;
using System.Globalization;
using Akka.Actor;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Hosting.TestKit.Flows;

/// <summary>How actors and values read in a flow. No pid appears, so a line is the same in each life of a process.</summary>
internal static class Names
{
    /// <summary>The actors that are neither a system service nor an app.</summary>
    public static ImmutableArray<string> Daemons { get; } =
        ["init", "logd", "servicemanager", "data", "zygote", "system_server", "shell"];

    /// <summary>A process's loopers go by its name, and a service's children by the service's.</summary>
    public static string Of(IActorRef? actor) => actor?.Path.Elements.ToArray() switch
    {
        [_, "init", "zygote", "system_server", var service, ..] => service == "main" ? "system_server" : service,
        [_, "init", "zygote", not "system_server" and var process, ..] => process[..process.LastIndexOf('-')],
        ["user", .., var name] => name,
        _ => "nobody",
    };

    public static bool IsApp(IActorRef? actor) => actor?.Path.Elements.ToArray() is [_, "init", "zygote", not "system_server", ..];

    public static string Text(object? value) => value switch
    {
        null => "null",
        string text => text.ReplaceLineEndings(@"\n"),
        bool flag => flag ? "true" : "false",
        BinderHandle handle => handle.Descriptor,
        StartRequest start => $"{start.Intent}",
        byte[] bytes => $"{bytes.Length} bytes",
        IEnumerable items => $"[{string.Join(", ", items.Cast<object?>().Select(Text))}]",
        _ => Text(Convert.ToString(value, CultureInfo.InvariantCulture)),
    };
}
