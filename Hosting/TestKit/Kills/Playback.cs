using System.Runtime.ExceptionServices;

namespace AndroidActors.Hosting.TestKit.Kills;

/// <summary>After which step the apps go to the background, whether they die there, and how long they then get.</summary>
internal sealed record Disturbance(int Step, bool Kill, TimeSpan RestoreTime);

/// <summary>What could be seen at one point of a scenario.</summary>
internal sealed record Sight(string When, string Text);

/// <summary>One run of a scenario on a device of its own.</summary>
internal sealed class Playback
{
    public List<string> Steps { get; } = [];

    /// <summary>The same number for each step in every run, so that two runs can be compared place by place.</summary>
    public List<Sight> Sights { get; } = [];

    public bool Killed { get; private set; }

    public ExceptionDispatchInfo? Failure { get; private set; }

    public IReadOnlyList<string> Crashes { get; private set; } = [];

    public static async Task<Playback> PlayAsync(
        TestDevice device, Func<TestDevice, Task> scenario, Func<TestDevice, Task<string>>? outcome, Disturbance? disturbance)
    {
        var run = new Playback();
        device.AfterStep = async step =>
        {
            run.Steps.Add(step);
            if (run.Steps.Count == disturbance?.Step)
                await run.DisturbAsync(device, disturbance);
            if (outcome is null)
                run.See($"after step {run.Steps.Count}", await device.ViewAsync(), device);
        };
        try
        {
            await scenario(device);
            device.AfterStep = null;
            run.See("at the end", outcome is null ? await device.ViewAsync() : await outcome(device), device);
        }
        catch (Exception exception)
        {
            run.Failure = ExceptionDispatchInfo.Capture(exception);
            var cause = (exception as ExpectationException)?.Summary ?? $"{exception.GetType().Name}: {exception.Message}";
            run.See($"after step {run.Steps.Count}", $"The scenario fails: {cause}", device);
        }
        run.Crashes = device.Crashes;
        await device.ShutDownAsync();
        return run;
    }

    /// <summary>The first sight of each run that the other does not share, or null if the runs went the same.</summary>
    public (Sight Own, Sight Other)? DifferenceFrom(Playback other) =>
        Sights.Zip(other.Sights).Where(pair => pair.First != pair.Second).Cast<(Sight, Sight)?>().FirstOrDefault();

    private void See(string when, string text, TestDevice device) =>
        Sights.Add(new(when, device.Crashes.Count is > 0 and var count ? $"{text}\n(crashes so far: {count})" : text));

    private async Task DisturbAsync(TestDevice device, Disturbance disturbance)
    {
        device.Annotate($"(to the background and back after step {disturbance.Step})");
        device.WasKilled = Killed = await new Interruption(device, device.Apps).RunAsync(disturbance.Kill);
        await device.Android.AdvanceAsync(disturbance.RestoreTime);
    }
}
