using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Boot;

[Collection("Cluster")]
public sealed class BootCommandTests
{
    [Fact]
    public Task The_manuals_examples_print_what_it_shows() => DocExamples.RunAsync("docs/boot.md");

    [Fact]
    public async Task A_cluster_boots_from_a_script_and_stops_starts_and_reboots()
    {
        using var folder = new RcFolder();
        var script = folder.Write("init.rc", RcFolder.Boots + "    setprop from script\n    strat zygote\n");
        var config = folder.Write("slow-machine.hocon", "android.cluster.join-timeout = 2m");
        var (exitCode, output, error) = await Cli.RunAsync(
            "run", "--nodes", "3", "--profile", "patient", "--config", config, "--init-rc", script, "-c",
            "setprop persist.a 1; setprop from shell; stop; getprop init.svc.zygote; start; getprop from; "
            + "reboot; getprop from; getprop persist.a; tasks | grep -c RESUMED");
        Assert.Equal((0, "stopped\nshell\nscript\n1\n1\n"), (exitCode, output));
        Assert.StartsWith("warning: init.rc:4: Invalid keyword 'strat'", error);
        Assert.DoesNotContain("not settled", error);
    }
}
