using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.EndToEnd;

/// <summary>The built command's <c>run</c>.</summary>
public sealed class RunTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_script_prints_its_commands_output_and_nothing_else_even_when_processes_die()
    {
        var script = _scratch.Write("script.sh", """
            # A comment.
            for name in sys.boot_completed ro.build.version.sdk; do
              getprop $name
            done
            app throw; kill $(pidof system_server); sleep 1h
            clock
            """);
        Assert.Equal(new CliResult(0, "1\n29\nvirtual clock, uptime 3600.000s\n", ""), await Cli.RunAsync("run", script));
    }

    [Fact]
    public async Task Each_line_of_the_input_runs_as_it_arrives_and_a_failure_ends_the_run()
    {
        using var cli = Cli.Start("run", "-");
        await cli.SendAsync("x=é; echo first");
        Assert.Equal("first", await cli.ReadLineAsync());
        await cli.SendAsync("echo \"$x\nsecond\"");
        Assert.Equal(("é", "second"), (await cli.ReadLineAsync(), await cli.ReadLineAsync()));
        await cli.SendAsync("pidof nobody");
        Assert.Equal(new CliResult(1, "", ""), await cli.FinishAsync(endInput: false));
    }

    [Theory]
    [InlineData("echo a; nothing; echo b", false, 127, "a\n")]
    [InlineData("false || echo a; exit 3\necho b", false, 3, "a\n")]
    [InlineData("echo a\necho 'b", false, 1, "a\n")]
    [InlineData("! false\necho a\n! true\necho b", false, 1, "a\n")]
    [InlineData("am fly\nfalse\necho a", true, 255, "a\n")]
    [InlineData("nothing; false; echo a", true, 127, "a\n")]
    [InlineData("false || echo a; if false; then :; fi", true, 0, "a\n")]
    public async Task The_exit_code_is_the_first_failures(string commands, bool keepGoing, int exitCode, string output)
    {
        var result = await Cli.RunAsync(["run", "-c", commands, .. keepGoing ? ["--keep-going"] : Array.Empty<string>()]);
        Assert.Equal((exitCode, output), (result.ExitCode, result.Output));
    }

    [SkippableFact]
    public async Task An_endless_command_ends_when_its_reader_has_gone()
    {
        Skip.If(OperatingSystem.IsWindows(), "a broken pipe is noticed only on Unix");
        using var cli = Cli.Start("run", "-c", "while true; do echo y; done");
        Assert.Equal("y", await cli.ReadLineAsync());
        cli.Process.StandardOutput.Close();
        await cli.Process.WaitForExitAsync().WaitAsync(Cli.Patience);
        Assert.Equal(130, cli.Process.ExitCode);
    }

    [Fact]
    public async Task A_config_file_overrides_the_defaults()
    {
        var config = _scratch.Write("device.hocon", "# Old line ends.\randroid.properties { \"ro.product.model\" = Mine }\r");
        Assert.Equal(new CliResult(0, "Mine\n29\n", ""),
            await Cli.RunAsync("run", "--config", config, "-c", "getprop ro.product.model; getprop ro.build.version.sdk"));
    }

    [Theory]
    [InlineData("--config", "android.processes.atach-timeout = 1s", "no setting android.processes.atach-timeout")]
    [InlineData("--config", "android.processes.attach-timeout = soon", "takes a duration")]
    [InlineData("--config", "android = ${nothing}", "not valid HOCON")]
    [InlineData("--config", "andriod.processes.attach-timeout = 1s", "no setting andriod")]
    [InlineData("--config", "android.properties { ro.product.model = Mine }", "names in quotes")]
    [InlineData("--config", null, "Cannot read")]
    [InlineData("--install", "PK\u0003\u0004 cut short", "INSTALL_PARSE_FAILED_NOT_APK")]
    [InlineData("--install", null, "absent")]
    public async Task A_bad_file_is_named_in_one_line_before_any_command_runs(string option, string? content, string cause)
    {
        var path = content is null ? Path.Combine(_scratch.Folder, "absent") : _scratch.Write("file", content);
        var result = await Cli.RunAsync("run", option, path, "-c", "echo ran");
        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, Assert.Single(result.Error.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task Install_takes_the_options_that_its_messages_name()
    {
        var path = _scratch.Write("app.xml", """
            <manifest xmlns:android="http://schemas.android.com/apk/res/android">
              <application><provider android:name=".P" android:authorities="${key}" android:process="@string/p"/></application>
            </manifest>
            """);

        var result = await Cli.RunAsync(
            "run", "--install", path, "--package", "a.b", "--target-sdk", "33", "--placeholder", "key=a.files",
            "--placeholder", "@string/p=:own", "-c", "dumpsys package a.b");
        var several = await Cli.RunAsync("run", "--install", path, "--install", path, "--package", "a.b", "-c", "true");

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("not merged", Assert.Single(result.Error.TrimEnd().Split('\n')));
        Assert.Contains("targetSdk=33", result.Output);
        Assert.Equal((1, true), (several.ExitCode, several.Error.Contains("exactly one --install")));
    }

    [Theory]
    [InlineData("echo Zoë", "run")]
    [InlineData("on boot\n setprop debug.name Zoë", "run -c true --init-rc")]
    [InlineData("android.properties { \"debug.name\" = \"Zoë\" }", "run -c true --config")]
    public async Task A_file_in_a_legacy_code_page_is_refused_and_not_misread(string content, string arguments)
    {
        var path = Path.Combine(_scratch.Folder, "latin1");
        await File.WriteAllTextAsync(path, content, System.Text.Encoding.Latin1);
        var result = await Cli.RunAsync([.. arguments.Split(' '), path]);
        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains("Save it as UTF-8", result.Error);
    }

    [Theory]
    [InlineData("run --fast", "no option --fast")]
    [InlineData("run script.sh -c true", "not both")]
    [InlineData("run absent.sh", "Cannot read 'absent.sh'")]
    public async Task Bad_arguments_are_named(string arguments, string cause)
    {
        var result = await Cli.RunAsync(arguments.Split(' '));
        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, result.Error);
    }

    [SkippableFact]
    public async Task On_a_terminal_it_prompts_and_outlives_a_failure()
    {
        using var cli = Cli.StartOnTerminal("run");
        await cli.SendAsync("nothing\necho $((6 * 7))\nexit 5");
        var result = await cli.FinishAsync(endInput: false);
        Assert.Equal(5, result.ExitCode);
        Assert.Matches(@"(?s)actors:/ \$ .*not found.*42", result.Output);
    }

    [SkippableFact]
    public async Task ApiDemos_is_resumed_over_the_Launcher()
    {
        var result = await Cli.RunAsync("run", "--install", Outside.ApiDemos, "-c",
            "tap io.appium.android.apis; tasks; logcat -d -b events");

        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        var lines = result.Output.TrimEnd().Split('\n');
        Assert.Equal(
            ["Task 2 (io.appium.android.apis)", "  RESUMED      io.appium.android.apis/.ApiDemos", "Task 1 (home)",
                "  STOPPED      com.android.launcher/.Launcher"],
            lines[..4]);
        Assert.All(lines[4..], line => Assert.Matches(@"^(\d\d-\d\d [\d:.]+ +\d+ +\d+ I \w+ *: |-+ beginning of events)", line));
        string[] tags = ["am_proc_start", "am_proc_bound", "am_on_create_called", "am_on_start_called", "am_on_resume_called"];
        Assert.Matches("(?s)" + string.Join(".*",
            tags.Select(tag => $@"{tag}: [^\n]*io\.appium")) + @".*am_on_stop_called: [^\n]*Launcher", result.Output);
    }
}
