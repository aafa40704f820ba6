using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.EndToEnd;

public sealed class DemoTests
{
    [Fact]
    public async Task Piped_it_is_plain_and_shows_the_draft_surviving_its_process()
    {
        var result = await Cli.RunAsync("demo");

        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        Assert.DoesNotMatch(@"[^ -~\r\n]| \r?\n", result.Output);
        Assert.Matches(
            @"(?s)ZygoteActor.*am_proc_start.*> Buy oat milk_.*am_proc_died.*sample\.notes-(\d+) AppProcessActor \(gone\)"
                + @".*> Buy oat milk_.*sample\.notes-(?!\1)\d+ AppProcessActor \(new\).*- Water the plants.*- Buy oat milk",
            result.Output);
    }

    [Fact]
    public async Task It_opens_the_given_apps_and_shows_their_text_as_it_is()
    {
        using var scratch = new Scratch();
        string Manifest(string package, string filter) => scratch.Write($"{package}.xml", $"""
            <manifest xmlns:android="http://schemas.android.com/apk/res/android" package="{package}">
              <application android:label="[red]x[/] [ \u001b[2J"><activity android:name=".Main">{filter}</activity></application>
            </manifest>
            """);

        var result = await Cli.RunAsync("demo", "--install", Manifest("no.icon", ""), "--install",
            Manifest("a.b", TestDevice.Icon));

        Assert.Equal(0, result.ExitCode);
        Assert.DoesNotContain('\e', result.Output);
        Assert.Matches(@"(?s)\[red\]x\[/\] \[.*no\.icon has no icon.*a\.b/\.Main \(stand-in\)", result.Output);
    }

    [SkippableFact]
    public async Task On_a_terminal_it_has_styles_and_fits_the_width()
    {
        using var cli = Cli.StartOnTerminal("demo");
        var result = await cli.FinishAsync(endInput: false);

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("\e[1", result.Output, StringComparison.Ordinal);
        var lines = System.Text.RegularExpressions.Regex.Replace(result.Output, @"\e(\[[\d;?]*\w|[=>])|\r", "").Split('\n');
        Assert.Equal(80, lines.Max(line => line.Length));
    }
}
