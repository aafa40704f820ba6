using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>An app's wake locks. The power keys are <c>input keyevent</c>'s.</summary>
internal static class PowerVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        AppVerbs.Of("wake-lock", "TAG [DURATION]", "It takes a partial wake lock, for that long at most",
            call => new WakeLockCommand(call.Args.NextRequired("TAG"), true, call.Args.IsEmpty ? null : call.ReadDuration())),
        AppVerbs.Of("wake-unlock", "TAG", "It releases its wake locks with that tag",
            call => new WakeLockCommand(call.Only("TAG"), false, null)),
    ];
}
