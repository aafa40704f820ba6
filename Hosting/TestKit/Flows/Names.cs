using System.Collections;
using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Tracing;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Hosting.TestKit.Flows;

/// <summary>How actors and values read in a flow. No pid appears, so a line is the same in each life of a process.</summary>
internal static class Names
{
    /// <summary>The actors that are neither a system service nor an app.</summary>
    public static ImmutableArray<string> Daemons { get; } =
        ["init", "logd", "servicemanager", "data", "zygote", "system_server", "shell"];

    /// <summary>A trace's lane, except that loopers go by their process, and a ProcessRecord by the activity manager.</summary>
    public static string Of(IActorRef? actor) => Lanes.NameOf(actor).Split('/')[0] switch
    {
        "" => "nobody",
        var process when IsApp(actor) => process[..process.LastIndexOf('-')],
        var lane => lane.StartsWith("record:", StringComparison.Ordinal) ? ServiceTable.Activity : lane,
    };

    public static bool IsApp(IActorRef? actor) => actor?.Path.Elements.ToArray() is [_, _, "zygote", not "system_server", ..];

    public static string Text(object? value) => value switch
    {
        null => "null",
        string text => text.ReplaceLineEndings(@"\n"),
        bool flag => flag ? "true" : "false",
        BinderHandle handle => handle.Descriptor,
        StartRequest start => Text(start.Intent),
        byte[] bytes => $"{bytes.Length} bytes",
        IEnumerable items => $"[{string.Join(", ", items.Cast<object?>().Select(Text))}]",
        _ => Text(MessageText.Of(value)),
    };
}
