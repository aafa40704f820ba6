namespace AndroidActors.Tests.Activities;

public sealed class ExpectTests : IAsyncLifetime
{
    private Scene _scene = null!;

    public async Task InitializeAsync()
    {
        _scene = await Scene.StartAsync("", Links.App("a.b", """android:exported="false" """), Links.App("c.d"));
        await _scene.DoAsync("tap; app start -n a.b/.Link");
    }

    public async Task DisposeAsync() => await _scene.DisposeAsync();

    [Theory]
    [InlineData("top Link")]
    [InlineData("top a.b/.Link:resumed")]
    [InlineData("tasks '[Link Main]'")]
    [InlineData("tasks [a.b/.Link:RESUMED, .Main:STOPPED] [home]")]
    [InlineData($"resolve Link {Links.View} -p a.b")]
    [InlineData($"resolve chooser {Links.View}")]
    [InlineData($"resolve c.d/.Link,a.b/.Link {Links.View}")]
    [InlineData("resolve none -a x.NONE")]
    [InlineData("resolve a.b/.Sync --service -a x.SYNC")]
    [InlineData("resolve a.b/.Ping --receiver -a x.PING")]
    [InlineData("process a.b running")]
    [InlineData("process c.d dead")]
    public async Task What_holds_is_silent(string expectation) =>
        Assert.Equal(new(0, "", ""), await _scene.Device.TryAsync($"expect {expectation}"));

    [Theory]
    [InlineData("top Main", "expected: Main:RESUMED\n  actual:   a.b/.Link:RESUMED\n  why:      Main started")]
    [InlineData("top ink", "actual:   a.b/.Link")]
    [InlineData("top home", "expected: home")]
    [InlineData("top Link:PAUSED", "expected: Link:PAUSED")]
    [InlineData("tasks '[Main]'",
        "task 1 from the top has a.b/.Link in place of Main\n  expected: [Main]\n  actual:   [Link Main]")]
    [InlineData("tasks '[Link]'", "has 2 activities in place of 1")]
    [InlineData("tasks '[Link Main:PAUSED]'", "actual:   [Link:RESUMED Main:STOPPED]")]
    [InlineData("tasks '[home] [Link Main]'", "is not Home's")]
    [InlineData("tasks none", "1 task in place of 0")]
    [InlineData($"resolve a.b/.Link {Links.View}", "actual:   chooser with a.b/.Link,c.d/.Link\n  why:      Opens the chooser")]
    [InlineData($"resolve chooser {Links.View} -p c.d", "actual:   c.d/.Link")]
    [InlineData("resolve Link -a android.intent.action.VIEW -d http://links.example", "Near misses")]
    [InlineData($"resolve Link --exported {Links.View} -p a.b", "a.b/.Link is not exported")]
    [InlineData("process a.b dead", "actual:   running, pid")]
    [InlineData("process c.d running", "actual:   dead")]
    public async Task What_does_not_hold_prints_the_difference_and_exits_with_1(string expectation, string difference) =>
        Assert.Contains(difference, await _scene.FailAsync($"expect {expectation}"));

    [Theory]
    [InlineData("tasks Main", "not a list of tasks")]
    [InlineData("tasks '[]'", "not a list of tasks")]
    [InlineData("top Link:ASLEEP", "'ASLEEP' is no state")]
    [InlineData($"resolve {Links.View}", "comes before the intent")]
    [InlineData("process a.b alive", "neither running nor dead")]
    public async Task A_mistake_in_the_script_exits_with_255(string expectation, string complaint) =>
        Assert.Contains(complaint, await _scene.FailAsync($"expect {expectation}", 255));
}
