namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>sleep</c> and <c>clock</c>.</summary>
internal static class ClockVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("sleep", "DURATION", "Lets time pass: at once on the virtual clock. A bare number is seconds",
            call => call.SleepAsync(Duration(call))) { OnHost = true },
        new("clock", "", "Prints the kind of clock and the uptime", Show) { OnHost = true },
        new("clock advance", "DURATION", "Moves the virtual clock",
            call => call.Device.AdvanceAsync(Duration(call), call.Context.Cancellation)) { OnHost = true },
    ];

    private static TimeSpan Duration(Call call)
    {
        var duration = call.ReadDuration();
        call.Args.End();
        return duration;
    }

    private static Task Show(Call call)
    {
        call.Args.End();
        call.Print(FormattableString.Invariant(
            $"{(call.Device.HasVirtualClock ? "virtual" : "real")} clock, uptime {call.Device.Uptime.TotalSeconds:0.000}s"));
        return Task.CompletedTask;
    }
}
