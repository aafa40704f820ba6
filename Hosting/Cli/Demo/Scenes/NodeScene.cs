using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Device.Cluster;
using AndroidActors.Hosting.Samples.Notes;
using AndroidActors.Messages.Cluster;

namespace AndroidActors.Hosting.Cli.Demo.Scenes;

/// <summary>With <c>--nodes</c>: the loss of the node that runs the notes app.</summary>
internal static class NodeScene
{
    public static Scene Lose { get; } = new("Lose a whole node", async stage =>
    {
        stage.Say("This device is spread over several processes of this machine. We go Home, so that the editor saves its state, "
            + "and then kill the one that runs Notes.");
        await stage.RunAsync("nodes");
        await stage.RunAsync("input keyevent HOME");
        var lost = await NodeOfNotesAsync(stage);
        stage.Narrator.Command($"kill -9 {lost.OsPid}  # on the host: SIGKILL for node {lost.Name}");
        if (!ChildrenOf(stage)!.Kill(lost.OsPid))
            throw new DeviceException($"The demo stopped, since it did not start node {lost.Name}.");
        await stage.RunAsync($"tap {NotesApp.Name}");
        await stage.RunAsync("nodes");
        await stage.ShowAsync(Views.Events | Views.Screen | Views.Stacks);
        stage.Say($"To Android, a lost node is only a process death. The editor was on {lost.Name}, "
            + $"and is now on {(await NodeOfNotesAsync(stage)).Name} with the same draft.");
    })
    { When = stage => ChildrenOf(stage)?.Count > 1 };

    private static LocalNodes? ChildrenOf(Stage stage) => (stage.Device.Host as ClusterHost)?.Children;

    private static async Task<NodeView> NodeOfNotesAsync(Stage stage)
    {
        var notes = (await stage.Device.Shell.Processes.ListAsync()).Value
            .FirstOrDefault(row => row.Identity.Name == NotesApp.Name);
        return (await stage.Device.Host.NodesAsync(default)).FirstOrDefault(node => node.Name == notes?.Node)
            ?? throw new DeviceException("The demo stopped, since Notes is not running.");
    }
}
