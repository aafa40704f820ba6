using System.Net;
using System.Text;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Inspector;

/// <summary>Dropped files, the shell, and the script that is saved of them.</summary>
public class SessionTests
{
    private static byte[] App => Encoding.UTF8.GetBytes(ServedPage.Manifest());

    [Fact]
    public async Task ADroppedManifestInstallsAndLeavesNoFile()
    {
        await using var page = await ServedPage.StartAsync();
        Assert.Equal("Success\n", (await page.DropAsync("-it's a; $(name).xml", App)).Output);
        Assert.Equal("package:a.b", await page.Device.ShAsync("pm list packages -3"));
        Assert.Equal("", await page.Device.ShAsync("ls -A /data/local/tmp"));
    }

    [Fact]
    public async Task WhatIsNoAppIsRefusedWithItsCause()
    {
        await using var page = await ServedPage.StartAsync();
        var assembly = await File.ReadAllBytesAsync(Path.Combine(AppContext.BaseDirectory, "AndroidActors.Samples.dll"));
        foreach (var (name, bytes) in new[] { ("App.dll", assembly), ("empty.apk", []), ("cut.xml", App[..50]) })
        {
            var result = await page.DropAsync(name, bytes);
            Assert.Equal(1, result.ExitCode);
            Assert.Contains("Failure [INSTALL_", result.Output + result.Error);
            Assert.Contains(name, result.Output + result.Error);
        }
        Assert.Equal("", await page.Device.ShAsync("pm list packages -3; ls -A /data/local/tmp"));
    }

    [Fact]
    public async Task BadRequestsAreRefused()
    {
        await using var page = await ServedPage.StartAsync();
        foreach (var name in new[] { "", "..", "..%2Fa.apk", "a%0Ab.apk" })
        {
            using var response = await page.Http.PostAsync($"api/install?name={name}", new ByteArrayContent(App));
            Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        }
        page.Http.DefaultRequestHeaders.ExpectContinue = true;
        using var large = await page.Http.PostAsync("api/shell", new StringContent(new string('x', 70_000)));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, large.StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await page.Http.GetAsync("api/trace?action=x")).StatusCode);
    }

    [Fact]
    public async Task TheShellKeepsItsVariablesAndHasNoHostFiles()
    {
        using var scratch = new Scratch();
        await using var page = await ServedPage.StartAsync();
        await page.RunAsync($"file={scratch.Write("AndroidManifest.xml", ServedPage.Manifest())}");
        var result = await page.RunAsync("pm install $file");
        Assert.Contains($"Can't open file: {scratch.Folder}", result.Output + result.Error);
    }

    [Fact]
    public async Task TheScriptHasEachActionWithWhatItChanged()
    {
        await using var page = await ServedPage.StartAsync();
        await page.DropAsync("app.xml", App);
        foreach (var command in new[] { "tap a.b", "tsaks", "am force-stop a.b" })
            await page.RunAsync(command);
        Assert.Equal("""
            # A session of the inspector. It passed a replay on a new device.
            # Run it in the folder that has the dropped files:
            #   android-actors run session.sh

            pm install -t ./app.xml

            tap a.b
            expect tasks '[Main:RESUMED] [home]'
            expect process a.b running

            # This ended with exit code 127:
            # tsaks

            am force-stop a.b
            expect tasks '[home]'
            expect process a.b dead

            """, await page.SaveAsync());
    }

    [Fact]
    public async Task WhatReliesOnAnythingOutsideThePageIsLeftOutSoTheScriptPasses()
    {
        using var scratch = new Scratch();
        await using var page = await ServedPage.StartAsync();
        await page.Device.Device.InstallAsync(Hosting.Device.AppPackage.FromManifest(ServedPage.Manifest()));
        foreach (var command in new[] { "tap a.b", "false; echo on", "exit", "echo last" })
            await page.RunAsync(command);
        var script = await page.SaveAsync();
        Assert.Contains("# This failed in the replay (tap: a.b is not installed.", script);
        Assert.Equal(new(0, "last\n", ""), await Cli.RunAsync("run", scratch.Write("session.sh", script)));
    }

    [Fact]
    public async Task TwoAppsWithOneFileNameGetTwoPaths()
    {
        await using var page = await ServedPage.StartAsync();
        await page.DropAsync("app.xml", App);
        await page.DropAsync("app.xml", Encoding.UTF8.GetBytes(ServedPage.Manifest("c.d")));
        Assert.Contains("\npm install -t ./app.xml\n\npm install -t ./c.d/app.xml #", await page.SaveAsync());
    }

    [Fact]
    public async Task APauseIsKeptIfItMatters()
    {
        await using var page = await ServedPage.StartAsync();
        await page.DropAsync("app.xml", App);
        await page.RunAsync("tap a.b; app block 3s");
        await page.Device.ShAsync("clock advance 4s");
        await page.RunAsync("input keyevent BACK");
        Assert.Contains("\nsleep 4\ninput keyevent BACK\nexpect tasks '[home]'\n", await page.SaveAsync());
    }

    [Fact]
    public async Task AChangeFromElsewhereIsPushedWithItsMessages()
    {
        await using var page = await ServedPage.StartAsync();
        Assert.False(page.Device.Device.Tracing.IsOn);
        using var feed = await page.OpenAsync();
        await using var events = ServedPage.EventsAsync(feed).GetAsyncEnumerator();
        await UntilAsync("\"state\":\"up\"");
        await page.Device.Device.InstallAsync(Hosting.Device.AppPackage.FromManifest(ServedPage.Manifest()));
        await page.Device.ShAsync("tap a.b");
        await UntilAsync("\"name\":\"Main\",\"state\":\"RESUMED\"");
        var trace = await page.Http.GetStringAsync("api/trace");
        Assert.Contains("\"label\":\"tap a.b\"", trace);
        Assert.Contains("\"to\":\"zygote\"", trace);
        // The page's own reading leaves no record.
        Assert.DoesNotMatch("GetOverview|ReadPage", await page.Device.ShAsync("trace print"));

        async Task UntilAsync(string text)
        {
            for (var began = DateTime.UtcNow; DateTime.UtcNow - began < Cli.Patience && await events.MoveNextAsync();)
            {
                if (events.Current.Value.GetRawText().Contains(text, StringComparison.Ordinal))
                    return;
            }
            Assert.Fail($"No event had {text}.");
        }
    }
}
