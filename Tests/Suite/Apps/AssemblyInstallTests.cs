using AndroidActors.Hosting.Device;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Apps;

public sealed class AssemblyInstallTests : IDisposable
{
    private const string Mail = """
        <manifest xmlns:android="http://schemas.android.com/apk/res/android" package="org.example.mail">
          <application><activity android:name=".LoginActivity" android:exported="true"/></application>
        </manifest>
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void An_embedded_manifest_gets_the_classes_of_its_names()
    {
        var app = AppPackage.FromAssembly(typeof(Extras.Offer).Assembly);

        Assert.Equal("com.example.extras/.Offer", $"{app.ComponentOf<Extras.Offer>()}");
        Assert.Equal("Extras has no Activity class for com.example.extras.Unwritten, which runs as a stand-in",
            Assert.Single(app.Warnings));
        Assert.Contains("has [Replaces] for com.example.extras",
            Assert.Throws<DeviceException>(() => app.WithCode(typeof(Extras.Offer).Assembly)).Message);
    }

    [Fact]
    public async Task The_command_loads_an_app_with_its_dependency_and_replaces_a_stand_in_but_the_device_cannot()
    {
        var (shopping, extras) = (Copy("Shopping.dll"), Copy("Extras.dll"));

        var result = await Cli.RunAsync("run", "--install", extras, "--install", _scratch.Write("mail.xml", Mail), "-c", $"""
            am start -n com.example.extras/.Offer > /dev/null; app screen
            am start -n org.example.mail/.LoginActivity > /dev/null; app screen
            pm install '{shopping}'
            """);

        Assert.StartsWith("Item { Name = tea, Count = 2 }\nSigned in\n", result.Output);
        Assert.Contains("A C# app's code is loaded only by its host", result.Output + result.Error);
        Assert.NotEqual(0, result.ExitCode);
    }

    [Fact]
    public async Task A_missing_dependency_and_a_file_that_is_no_assembly_are_named()
    {
        var (alone, text) = (await InstallAsync(Copy("Extras.dll")), await InstallAsync(_scratch.Write("text.dll", "hello")));

        Assert.Equal((1, 1), (alone.ExitCode, text.ExitCode));
        Assert.Contains("Extras needs Shopping", alone.Error);
        Assert.Contains("it is no .NET assembly", text.Error);

        static Task<CliResult> InstallAsync(string path) => Cli.RunAsync("run", "--install", path, "-c", "true");
    }

    private string Copy(string name)
    {
        var copy = Path.Combine(_scratch.Folder, name);
        File.Copy(Path.Combine(AppContext.BaseDirectory, name), copy);
        return copy;
    }
}
