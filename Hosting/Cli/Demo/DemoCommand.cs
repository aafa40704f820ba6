using System.CommandLine;
using AndroidActors.Hosting.Cli.Demo.Scenes;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Samples.Notes;

namespace AndroidActors.Hosting.Cli.Demo;

/// <summary><c>demo</c>: a narrated tour. All that it shows is read from a running device.</summary>
internal static class DemoCommand
{
    private static readonly ImmutableArray<Scene> Tour =
    [
        BootScene.Boot,
        NotesScenes.Open,
        NotesScenes.Navigate,
        DeathScenes.Kill,
        DeathScenes.Restore,
        NodeScene.Lose,
        NotesScenes.Save,
        TroubleScenes.Anr,
        TroubleScenes.LowMemory,
        OwnAppScene.Open,
    ];

    public static Command Create()
    {
        var command = new Command("demo", "Gives a narrated tour of a few seconds. With --install, it also opens that app");
        var options = new DeviceOptions(command);
        command.SetAction(async (arguments, cancellation) =>
        {
            var builder = options.Builder(arguments, virtualClock: true);
            ImmutableArray<AppPackage> given = [.. builder.Apps];
            await using var device = await builder.Install(NotesApp.Package).StartAsync(cancellation);
            await PlayAsync(new Stage(device, given, Narrator.ForStandardOutput(), cancellation));
            return 0;
        });
        return command;
    }

    private static async Task PlayAsync(Stage stage)
    {
        var scenes = Tour.Where(scene => scene.When(stage)).ToArray();
        stage.Narrator.Headline("AndroidActors",
            "Android's system side as Akka.NET actors. What follows is read from a running device.");
        foreach (var (index, scene) in scenes.Index())
        {
            stage.Narrator.Title($"{index + 1}/{scenes.Length}  {scene.Title}");
            await scene.PlayAsync(stage);
            await stage.PauseAsync(Narrator.AfterScene);
        }
        stage.Narrator.Title("Your turn");
        stage.Say("The same shell takes your own app, as an APK or a project folder. 'help' lists its commands.");
        stage.Narrator.Command("android-actors run --install your.apk");
    }
}
