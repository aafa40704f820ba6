using static AndroidActors.Hosting.TestKit.TestDevice;

namespace AndroidActors.Hosting.TestKit.Kills;

/// <summary>
/// Finds the first step of a scenario after which a kill makes a difference. A kill comes with a trip to the background, and a
/// restored app may need time, so neither may be what makes the difference.
/// </summary>
internal sealed class KillCheck(
    Func<Task<TestDevice>> boot, Func<TestDevice, Task> scenario, Func<TestDevice, Task<string>>? outcome, TimeSpan restoreTime)
{
    public async Task RunAsync()
    {
        var plain = await PlayAsync(null);
        plain.Failure?.Throw();
        var kills = 0;
        for (var step = 1; step <= plain.Steps.Count; step++)
        {
            var kill = new Disturbance(step, Kill: true, TimeSpan.Zero);
            var killed = await PlayAsync(kill);
            kills += killed.Killed ? 1 : 0;
            if (killed.Killed && killed.DifferenceFrom(plain) is not null)
                await JudgeAsync(plain, killed, kill);
        }
        if (kills == 0)
        {
            throw new ExpectationException(
                "Nothing was checked: after no step did the test's apps have a process that Android would kill.",
                Section("Steps", Numbered(plain, 0).DefaultIfEmpty("none")));
        }
    }

    private static IEnumerable<string> Numbered(Playback run, int killedAfter) =>
        run.Steps.Select((step, i) => $"{i + 1}. {step}{(i + 1 == killedAfter ? "   <- killed and restored here" : "")}");

    private async Task JudgeAsync(Playback plain, Playback killed, Disturbance kill)
    {
        var spared = await PlayAsync(kill with { Kill = false });
        if (killed.DifferenceFrom(spared) is not var (actual, expected))
            return;
        var patient = kill with { RestoreTime = restoreTime };
        if ((await PlayAsync(patient)).DifferenceFrom(await PlayAsync(patient with { Kill = false })) is null)
            return;
        if (plain.DifferenceFrom(await PlayAsync(null)) is var (first, second))
        {
            throw new ExpectationException(
                $"The scenario is not repeatable: with no kill at all, two runs differ {first.When}. Look for a static field, "
                + "a random value or the time of day, or pass an outcome that leaves it out.",
                Section("One run", [first.Text]) + Section("Another", [second.Text]));
        }
        throw new LostStateException(
            kill.Step,
            $"State is lost when the app is killed after step {kill.Step} ({plain.Steps[kill.Step - 1]}).",
            Section("Steps", Numbered(plain, kill.Step))
            + Section($"Without the kill, {expected.When}", [expected.Text])
            + Section($"With the kill, {actual.When}", [actual.Text])
            + (killed.Crashes.Count > 0 ? Section("Crashes", killed.Crashes) : ""));
    }

    private async Task<Playback> PlayAsync(Disturbance? disturbance) =>
        await Playback.PlayAsync(await boot(), scenario, outcome, disturbance);
}
