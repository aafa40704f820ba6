using Akka.Actor;

namespace AndroidActors.Actors.Os.Tracing;

/// <summary>Short names for the device's actors.</summary>
internal static class Lanes
{
    /// <summary>
    /// A daemon or service goes by its name, an app process by <c>a.b-123</c>, its looper by <c>a.b-123/main</c>, and a
    /// ProcessRecord by <c>record:a.b-4</c>. Empty for no actor.
    /// </summary>
    public static string NameOf(IActorRef? actor) => actor?.Path.Elements.ToArray() switch
    {
        [_, "init", _, "system_server", "activity", var record] => $"record:{record}",
        [_, "init", _, "system_server", var service] when service != "main" => service,
        [_, "init", _, var process, var looper] => $"{process}/{looper}",
        ["user", .., var name] => name,
        _ => "",
    };

    /// <summary>Every node has its own init and daemons, and a shell may be on any.</summary>
    public static bool IsOnEveryNode(IActorRef actor) => actor.Path.Elements is [_, _] or [_, "init", _];
}
