namespace AndroidActors.Hosting.Cli.Demo.Scenes;

/// <summary>Opens the apps that <c>--install</c> named.</summary>
internal static class OwnAppScene
{
    public static Scene Open { get; } = new("Open your app", async stage =>
    {
        stage.Say("Its manifest decides what starts, in which task and in which process. Its code does not run: "
            + "each component is a stand-in with the full lifecycle.");
        foreach (var app in stage.GivenApps)
        {
            // An app need not have an icon, and the shell then says so.
            if (await stage.TryAsync($"tap {app.Name}"))
                await stage.ShowAsync(Views.All);
        }
    })
    { When = stage => !stage.GivenApps.IsEmpty };
}
