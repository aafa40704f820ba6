using AndroidActors.Hosting.Samples.Notes;
using AndroidActors.Hosting.TestKit;
using AndroidActors.Messages.Content;

namespace AndroidActors.Tests.Samples;

// The tutorial's first part: screens, saved state and message flows. Each test has a device of its own, with Notes installed.
public sealed class NotesTests() : DeviceTest(NotesApp.Package)
{
    [Fact]
    public async Task A_saved_note_appears_in_the_list()
    {
        // Each action returns when the device has settled, so there is nothing to wait for.
        await Device.OpenAsync();
        await Device.ClickAsync("new");
        await Device.ExpectStacksAsync("[Editor NoteList]");

        await Device.TypeAsync("Buy oat milk");
        await Device.ClickAsync("save");

        await Device.ExpectStacksAsync("[NoteList]");
        await Device.ExpectScreenAsync("- Buy oat milk");
    }

    [Fact]
    public async Task Back_discards_the_draft()
    {
        await WriteDraftAsync(Device);
        await Device.BackAsync();

        Assert.Equal("Notes\n- Water the plants\n[new]", await Device.ScreenAsync());
    }

    [Fact]
    public async Task The_draft_survives_a_rotation_and_the_death_of_its_process()
    {
        await WriteDraftAsync(Device);

        await Device.RotateAsync();
        await Device.KillAndRestoreAsync();

        await Device.ExpectScreenAsync("> Buy oat milk_");
    }

    [Fact]
    public async Task The_draft_survives_when_memory_runs_short()
    {
        await WriteDraftAsync(Device);
        await Device.HomeAsync();

        await Device.ApplyMemoryPressureAsync();
        Assert.False(await Device.IsRunningAsync(NotesApp.Name));

        await Device.OpenAsync();
        await Device.ExpectScreenAsync("> Buy oat milk_");
    }

    // One call tries a kill after each of the four steps, each time on a fresh device.
    [Fact]
    public Task Nothing_is_lost_whenever_the_process_dies() => ExpectSurvivesKillAtEveryStepAsync(async device =>
    {
        await WriteDraftAsync(device);
        await device.ClickAsync("save");
    });

    [Fact]
    public async Task The_list_pauses_before_the_editor_is_created_and_stops_after_it()
    {
        await Device.OpenAsync();
        await Device.ClickAsync("new");

        // These are the device's real messages. Others may come in between, and * is any text.
        await Device.ExpectFlowAsync(
            "sample.notes > activity_task: StartActivity(*.Editor",
            "activity_task > sample.notes: ScheduleTransaction(*to Paused)",
            "sample.notes > activity_task: ActivityPaused",
            "activity_task > sample.notes: ScheduleTransaction(Launch*to Resumed)",
            "sample.notes > activity_task: ActivityStopped");
    }

    [Fact]
    public async Task The_editor_hands_its_draft_to_the_system_when_it_stops()
    {
        await WriteDraftAsync(Device);
        // A real Akka TestProbe, which from now on gets these calls of the apps.
        var probe = Device.CallsTo("activity_task", "ActivityStopped").Tap();

        await Device.HomeAsync();

        var call = await probe.ExpectMsgAsync<DeviceMessage>();
        Assert.Equal(NotesApp.Name, call.Sender);
        Assert.Equal("Buy oat milk", call.Get<Bundle>().Get<string>("text"));
    }

    [Fact]
    public async Task The_list_shows_a_note_that_another_process_inserts()
    {
        await Device.OpenAsync();

        // Every command of the device's shell is at hand.
        await Device.ShellAsync($"content insert --uri {NotesApp.Notes} --bind 'text:s:Call home'");

        await Device.ExpectScreenAsync("- Call home");
    }

    [Fact]
    public async Task Notes_outlive_a_force_stop()
    {
        await WriteDraftAsync(Device);
        await Device.ClickAsync("save");

        await Device.ShellAsync($"am force-stop {NotesApp.Name}");

        // A test can also run code inside the app, with its Context.
        var rows = await Device.RunInAppAsync(context => context.ContentResolver.QueryAsync(NotesApp.Notes));
        Assert.Equal("Buy oat milk", rows![1, "text"]);
    }

    private static async Task WriteDraftAsync(TestDevice device)
    {
        await device.OpenAsync();
        await device.ClickAsync("new");
        await device.TypeAsync("Buy oat milk");
    }
}
