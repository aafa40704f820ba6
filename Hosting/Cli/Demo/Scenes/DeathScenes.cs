using AndroidActors.Hosting.Samples.Notes;

namespace AndroidActors.Hosting.Cli.Demo.Scenes;

/// <summary>The death of the notes app's process while it holds a draft, and its return.</summary>
internal static class DeathScenes
{
    public static Scene Kill { get; } = new("Go Home, and lose the process", async stage =>
    {
        stage.Say("The editor stops, and hands its state to the system. Then its process is killed without a callback, "
            + "as Android does when memory runs short. The task stays.");
        await stage.RunAsync("input keyevent HOME");
        await stage.RunAsync($"am kill {NotesApp.Name}");
        await stage.ShowAsync(Views.All);
    });

    public static Scene Restore { get; } = new("Come back", async stage =>
    {
        stage.Say("The icon brings the old task forward. A new process creates the editor from its saved state, draft and all.");
        await stage.RunAsync($"app click {NotesApp.Name}");
        await stage.ShowAsync(Views.All);
    });
}
