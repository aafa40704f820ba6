namespace AndroidActors.Tests.Activities;

public sealed class RecentsTests
{
    [Theory]
    [InlineData("OtherMain", "tap c.d; home", "OtherMain Main")]
    [InlineData("OtherMain", "tap c.d; recents open 2", "Main OtherMain")]
    [InlineData("A", "back; tap", "Main")]
    [InlineData("A launchMode=singleInstance", "A", "A")]
    [InlineData("A", "A NEW_TASK MULTIPLE_TASK", "A Main")]
    [InlineData("A allowTaskReparenting taskAffinity=:a", "A; tap", "Main A")]
    public Task The_latest_task_is_first_and_hides_an_older_one_of_its_affinity(string activity, string steps, string roots) =>
        ListsAsync(activity, steps, roots);

    [Theory]
    [InlineData("A taskAffinity=:a", "A NEW_TASK", "Main A")]
    [InlineData("A taskAffinity=:a autoRemoveFromRecents", "A NEW_TASK", "Main")]
    [InlineData("A", "A NEW_DOCUMENT", "Main")]
    [InlineData("A", "A NEW_DOCUMENT RETAIN_IN_RECENTS", "Main A")]
    [InlineData("A documentLaunchMode=intoExisting", "A", "Main A")]
    [InlineData("A documentLaunchMode=intoExisting autoRemoveFromRecents", "A RETAIN_IN_RECENTS", "Main")]
    public Task An_emptied_task_stays_unless_auto_removed_or_a_document_by_flag(string activity, string start, string roots) =>
        ListsAsync(activity, $"{start}; back", roots);

    [Fact]
    public Task MaxRecents_limits_the_documents_of_an_activity() =>
        ListsAsync("A documentLaunchMode=always maxRecents=2", "A; A; A", "A A Main");

    [Fact]
    public Task ExcludeFromRecents_counts_only_on_the_root() => ListsAsync("A excludeFromRecents", "A; home", "Main");

    [Theory]
    [InlineData("A taskAffinity=:a excludeFromRecents", "A NEW_TASK", "A has excludeFromRecents")]
    [InlineData("A taskAffinity=:a", "A NEW_TASK EXCLUDE_FROM_RECENTS", "A was started with EXCLUDE_FROM_RECENTS")]
    public async Task An_excluded_task_is_listed_only_in_front_and_ends_behind_Home(string activity, string start, string reason)
    {
        await using var scene = await Scene.StartAsync($"Main; {activity}");
        Assert.Contains(reason, await scene.DoAsync($"tap; {start}; why"));
        Assert.Equal("A Main", await RootsAsync(scene));

        await scene.DoAsync("Main NEW_TASK");
        Assert.Equal(("Main", "[Main Main] [A] home"), (await RootsAsync(scene), await scene.StacksAsync()));

        Assert.Contains(reason, await scene.DoAsync("home; why"));
        Assert.Equal("home [Main Main]", await scene.StacksAsync());
    }

    [Fact]
    public Task Back_from_a_task_opened_through_Recents_leads_to_Home() =>
        Rule.HoldsAsync("Main; Other", "Other NEW_TASK; recents open 2; back", "home [Other]");

    [Fact]
    public async Task An_emptied_task_starts_again_from_its_base_intent()
    {
        await using var scene = await Scene.StartAsync("Main; A");

        var screen = await scene.DoAsync("am A -d x:1; back; recents open 2; app screen");

        Assert.Contains("dat=x:1 flg=0x10100000", screen);
        Assert.StartsWith("Task 2 (a.b)", await scene.DoAsync("tasks"));
    }

    [Fact]
    public async Task Removing_a_task_destroys_its_activities_and_ends_the_process()
    {
        await using var scene = await Scene.StartAsync("Main; A");
        await scene.DoAsync("tap; A; home");

        Assert.Equal("Main.destroy A.destroy", await scene.CallbacksAsync("recents remove 2"));
        Assert.Equal(("home", ""), (await scene.StacksAsync(), await scene.DoAsync("recents; expect process a.b dead")));
        Assert.Contains("task 2 is not in Recents", await scene.FailAsync("recents open 2"));
    }

    [Theory]
    [InlineData("off", "home")]
    [InlineData("on", "home [Main]")]
    public async Task Back_on_a_launcher_root_finishes_it_unless_set_to_keep_it(string keeps, string stacks)
    {
        await using var scene = await Scene.StartAsync("Main", config: $"activities.back-keeps-launcher-root = {keeps}");

        Assert.Contains("Android 12", await scene.DoAsync("tap; back; why"));
        Assert.Equal(stacks, await scene.StacksAsync());
    }

    private static async Task ListsAsync(string activity, string steps, string roots)
    {
        await using var scene = await Scene.StartAsync($"Main; {activity}");
        await scene.DoAsync($"tap; {steps}");
        Assert.Equal(roots, await RootsAsync(scene));
    }

    private static async Task<string> RootsAsync(Scene scene) =>
        string.Join(' ', (await scene.Device.LinesAsync("recents")).Select(line => line.Split(' ')[1].Split('.')[^1]));
}
