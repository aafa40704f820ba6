using AndroidActors.Hosting.Samples.Notes;

namespace AndroidActors.Hosting.Cli.Demo.Scenes;

/// <summary>The notes app stops responding, and later gives way when memory runs short.</summary>
internal static class TroubleScenes
{
    public static Scene Anr { get; } = new("Block the main thread", async stage =>
    {
        stage.Say("The main looper is busy, and a key waits behind it. After five seconds that is an ANR. "
            + "The process's Binder end still answers, and tells the system what the looper was doing.");
        await stage.RunAsync("app block 1m");
        await stage.RunAsync("input keyevent ENTER");
        await stage.RunAsync("sleep 5.2s");
        await stage.ShowAsync(Views.Why);
        await stage.RunAsync("anr close");
        await stage.ShowAsync(Views.Events);
    });

    public static Scene LowMemory { get; } = new("Run out of memory", async stage =>
    {
        stage.Say("We open Notes again and leave it, then take most of the memory, which is a model here. "
            + "The low-memory killer picks the process that the user would miss least.");
        await stage.RunAsync($"app click {NotesApp.Name}; input keyevent HOME");
        await stage.RunAsync($"why process {NotesApp.Name}");
        await stage.RunAsync("memory free 120M");
        await stage.RunAsync($"why process {NotesApp.Name}");
        await stage.RunAsync("memory pressure 0");
        await stage.TakeEventsAsync();
    });
}
