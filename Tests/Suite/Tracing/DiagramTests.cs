using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Tracing;

public class DiagramTests
{
    private static readonly string[] Diagrams = ["boot.mmd", "cold-start.mmd"];

    private static string Folder => Path.Combine(Checkout.Root, "docs", "diagrams");

    [SkippableFact]
    public async Task TheDiagramsOfTheManualAreWhatTheDeviceDoesNow()
    {
        using var scratch = new Scratch();
        File.Copy(Path.Combine(Folder, "app.xml"), Path.Combine(scratch.Folder, "app.xml"));
        var script = await File.ReadAllTextAsync(Path.Combine(Folder, "make.sh"));
        await using var device = await TestDevice.StartAsync();

        await device.ShAsync(script.Replace("docs/diagrams", $"'{scratch.Folder}'", StringComparison.Ordinal));

        Assert.All(Diagrams, name => Assert.True(
            File.ReadAllText(Path.Combine(Folder, name)) == File.ReadAllText(Path.Combine(scratch.Folder, name)),
            $"{name} is out of date. Write it again: dotnet run --project Hosting/Cli -- run docs/diagrams/make.sh"));
    }

    [SkippableFact]
    public async Task MermaidReadsThemAndATraceOfAwkwardText()
    {
        var clients = Path.Combine(Checkout.Root, "Tests", "Clients");
        Skip.IfNot(
            Directory.Exists(Path.Combine(clients, "node_modules", ".mermaid")), "run .ci/run clients, which gets Mermaid");
        using var scratch = new Scratch();
        var (awkward, empty) = (Path.Combine(scratch.Folder, "awkward.mmd"), Path.Combine(scratch.Folder, "empty.mmd"));
        await using var device = await TestDevice.StartAsync(
            TestDevice.App("""<activity android:name=".Main" android:exported="true" android:process=":end"/>"""));
        await device.ShAsync($$$"""
            trace start; trace write '{{{empty}}}'
            am start -n a.b/.Main --es note 'a;b #c %%{init: {}}%% <b>ü😀</b>
            end'
            trace write '{{{awkward}}}'
            """);

        var kinds = Outside.Run(
            "node",
            [Path.Combine(clients, "mermaid.js"), awkward, empty, .. Diagrams.Select(name => Path.Combine(Folder, name))]);

        Assert.Equal(string.Concat(Enumerable.Repeat("sequence\n", 4)), kinds);
        Assert.DoesNotContain("<b>", await File.ReadAllTextAsync(awkward));
    }
}
