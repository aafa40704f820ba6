using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>app alarm</c>. Its last arguments are those of <c>app pending-intent</c>.</summary>
internal static class AlarmVerbs
{
    private const string Operation = "activity|broadcast|service|foreground-service INTENT";

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        Set("set", AlarmKind.Inexact, "set"),
        Set("exact", AlarmKind.Exact, "setExact"),
        Set("allow-while-idle", AlarmKind.AllowWhileIdle, "setAndAllowWhileIdle"),
        Set("exact-allow-while-idle", AlarmKind.ExactAllowWhileIdle, "setExactAndAllowWhileIdle"),
        Set("clock", AlarmKind.AlarmClock, "setAlarmClock"),
        AppVerbs.Of("alarm repeating", $"DELAY INTERVAL {Operation}", "It calls AlarmManager.setRepeating",
            call => Command(call, new(AlarmKind.Repeating, call.ReadDuration(), call.ReadDuration()))),
        AppVerbs.Of("alarm cancel", Operation, "It calls AlarmManager.cancel", call => Command(call, null)),
    ];

    private static Verb Set(string word, AlarmKind kind, string method) => AppVerbs.Of(
        $"alarm {word}", $"DELAY {Operation}", $"It calls AlarmManager.{method}",
        call => Command(call, new(kind, call.ReadDuration())));

    private static ManagerCommand.Alarm Command(Call call, AlarmRequest? request) =>
        new(request, PendingIntentVerbs.ReadRequest(call));
}
