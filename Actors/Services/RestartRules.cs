using Akka.Configuration;

namespace AndroidActors.Actors.Services;

/// <summary>What the delay of a restart depends on.</summary>
/// <param name="LastDelay">That of its last restart; zero if there was none, or it has been asked for anew since.</param>
/// <param name="RanFor">How long this instance ran.</param>
/// <param name="Crashes">Its crashes in quick succession.</param>
/// <param name="OldestStart">The age of the oldest start that it gets again.</param>
internal readonly record struct RestartHistory(TimeSpan LastDelay, TimeSpan RanFor, int Crashes, TimeSpan OldestStart);

/// <summary>When a service whose process died comes back.</summary>
internal sealed class RestartRules(Config settings)
{
    private const int Factor = 4;
    private const int MaxUnanswered = 3;
    private const int MaxAnswered = 6;

    /// <summary>Keeps a delay that has been multiplied over and over within what a clock can hold.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromDays(3650);

    private readonly TimeSpan _resetAfter = settings.GetTimeSpan("reset-after");
    private readonly TimeSpan _crashDelay = settings.GetTimeSpan("crash-delay");
    private readonly TimeSpan _spacing = settings.GetTimeSpan("spacing");

    public TimeSpan FirstDelay { get; } = settings.GetTimeSpan("delay");

    public int MaxCrashes { get; } = settings.GetInt("max-crashes");

    /// <summary>A start that keeps killing its service is given up in the end.</summary>
    public static bool IsDeliveredAgain(StartItem start) => start.Unanswered < MaxUnanswered && start.Answered < MaxAnswered;

    public static string Text(TimeSpan duration) => FormattableString.Invariant($"{duration.TotalSeconds:0.###} s");

    public (TimeSpan Delay, string Reason) BackOff(RestartHistory history)
    {
        var forWork = history.OldestStart * 2;
        var least = forWork > FirstDelay
            ? (Delay: forWork, "twice the age of its oldest unfinished start")
            : (Delay: FirstDelay, "the shortest delay");
        var longer = history.LastDelay < Longest / Factor ? history.LastDelay * Factor : Longest;
        return history.LastDelay == TimeSpan.Zero ? least
            : history.Crashes > 1 ? (_crashDelay * (history.Crashes - 1), $"it has crashed {history.Crashes} times in a row")
            : history.RanFor > _resetAfter && history.RanFor > forWork || longer < least.Delay ? least
            : (longer, $"{Factor} times the last delay, since it ran for only {Text(history.RanFor)}");
    }

    /// <summary>
    /// The first time from <paramref name="due"/> on that keeps its distance from the other restarts, given in order.
    /// </summary>
    public TimeSpan Spaced(TimeSpan due, IEnumerable<TimeSpan> others)
    {
        foreach (var other in others)
        {
            if (due < other - _spacing)
                break;
            due = due < other + _spacing ? other + _spacing : due;
        }
        return due;
    }
}
