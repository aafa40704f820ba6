namespace AndroidActors.Hosting.Cli.Demo.Scenes;

internal static class BootScene
{
    private const string Progress = "boot_progress_";

    public static Scene Boot { get; } = new("Boot", async stage =>
    {
        var steps = (await stage.TakeEventsAsync()).Where(entry => entry.Tag.StartsWith(Progress, StringComparison.Ordinal));
        stage.Say("init started the zygote, the zygote forked system_server, and its services brought up the Launcher. "
            + "Each process is an actor, and so is each of its threads.");
        stage.Narrator.Output($"boot_progress: {string.Join(", ", steps.Select(step => step.Tag[Progress.Length..]))}");
        await stage.RunAsync("getprop sys.boot_completed");
        await stage.ShowAsync(Views.Screen | Views.Stacks | Views.Actors);
    });
}
