namespace AndroidActors.Tests.Activities;

internal static class Rule
{
    /// <summary>
    /// Taps Main's icon and takes the steps. The stacks must then be as given, and <c>why</c> must hold each of the reasons.
    /// </summary>
    public static async Task HoldsAsync(string activities, string steps, string stacks, params string[] reasons)
    {
        await using var scene = await Scene.StartAsync(activities);
        await scene.DoAsync($"tap; {steps}");
        var why = await scene.DoAsync("why");
        Assert.Equal(stacks, await scene.StacksAsync());
        foreach (var reason in reasons)
            Assert.True(why.Contains(reason, StringComparison.Ordinal), $"'{reason}' is not among the reasons:\n{why}");
    }
}
