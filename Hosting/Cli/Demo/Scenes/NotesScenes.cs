using AndroidActors.Hosting.Samples.Notes;

namespace AndroidActors.Hosting.Cli.Demo.Scenes;

/// <summary>Everyday use of the notes app.</summary>
internal static class NotesScenes
{
    public static Scene Open { get; } = new("Open an app", async stage =>
    {
        stage.Say("We click the icon. The Launcher calls the system over Binder, and is paused. "
            + "The zygote forks a process, which attaches, and is told to create and resume the activity.");
        await stage.RunAsync($"app click {NotesApp.Name}");
        await stage.ShowAsync(Views.All);
    });

    public static Scene Navigate { get; } = new("Start a note", async stage =>
    {
        stage.Say("Notes is written in C#. Its list starts the editor for a result, and we type a draft.");
        await stage.RunAsync("app click new");
        await stage.RunAsync("input text 'Buy oat milk'");
        await stage.ShowAsync(Views.Events | Views.Screen | Views.Stacks);
    });

    public static Scene Save { get; } = new("Save the note", async stage =>
    {
        stage.Say("The list died with the old process too. It is created again only now, in time for the editor's result.");
        await stage.RunAsync("app click save");
        await stage.ShowAsync(Views.Events | Views.Screen | Views.Stacks);
    });
}
