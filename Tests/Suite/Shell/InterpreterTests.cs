using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Tests.Shell;

public sealed class InterpreterTests
{
    [Fact]
    public async Task A_session_keeps_its_variables_and_status_until_exit()
    {
        var session = new TextSession();
        Assert.Equal((7, "", "it failed\n"), await session.RunAsync("x=1; fail"));
        Assert.Equal(0, (await session.RunAsync("# nothing")).Status);
        Assert.Equal("<7><1>", (await session.RunAsync("args $? $x; (exit 2)")).Out);
        Assert.False(session.Interpreter.Exited);
        Assert.Equal((3, "", ""), await session.RunAsync("exit 259; args no"));
        Assert.True(session.Interpreter.Exited);
    }

    [Theory]
    [InlineData("args a; fail; args b", 7, "<a>")]
    [InlineData("for i in 1 2; do args $i; true && fail; done", 7, "<1>")]
    [InlineData("x=$(fail); args b", 7, "")]
    [InlineData("fail || args a; fail && args b; args c", 0, "<a><c>")]
    [InlineData("fail && args b", 7, "")]
    [InlineData("{ args a; } >/no/file; args b", 1, "")]
    public async Task StopOnFailure_ends_the_text_at_a_failure_that_nothing_tests(string script, int status, string output)
    {
        var session = new TextSession(stopOnFailure: true);
        var result = await session.RunAsync(script);
        Assert.Equal((status, output, false), (result.Status, result.Out, session.Interpreter.Exited));
    }

    [Theory]
    [InlineData("follow | grep x | head -1")]
    [InlineData("follow | grep -m1 x")]
    [InlineData("flood | head -1")]
    [InlineData("while :; do echo x; done | cat | head -n 1")]
    public async Task An_endless_writer_ends_when_its_reader_has_had_enough(string script)
    {
        var follow = TextSession.Command("follow", async context =>
        {
            await context.Out.WriteAsync("a\nx\n");
            await Task.Delay(Timeout.Infinite, context.Cancellation);
        });
        var flood = TextSession.Command("flood", context =>
        {
            while (true)
                context.Out.Write("x\n" + new string('y', 1000));
        });
        Assert.Equal((0, "x\n", ""), await new TextSession(extra: [follow, flood]).RunAsync(script));
    }

    [Fact]
    public async Task A_silent_command_finishes_although_its_reader_has_gone()
    {
        var result = await new TextSession().RunAsync("{ for i in 1 2 3 4 5 6 7 8 9; do :; done; echo done >&2; } | true");
        Assert.Equal("done\n", result.Err);
    }

    [Fact]
    public async Task Cancelling_ends_an_endless_loop_and_leaves_the_session_usable()
    {
        using var interrupt = new CancellationTokenSource();
        var session = new TextSession();
        var running = session.RunAsync("while true; do :; done | cat; args no", cancellation: interrupt.Token);
        await interrupt.CancelAsync();
        Assert.Equal((130, "", ""), await running);
        Assert.Equal("<130>", (await session.RunAsync("args $?")).Out);
    }

    [Fact]
    public async Task A_loop_ends_when_nobody_reads_the_output()
    {
        var closed = new MemoryStream();
        await closed.DisposeAsync();
        Assert.Equal(
            130, await new TextSession().Interpreter.RunAsync("while :; do echo; done", Stream.Null, closed, Stream.Null));
    }

    [Fact]
    public async Task An_endless_substitution_is_cut_off()
    {
        var result = await new TextSession().RunAsync($"args $(while :; do echo {new string('x', 100_000)}; done)");
        Assert.Equal((1, "", "/system/bin/sh: a command substitution gives more than 4194304 bytes\n"), result);
    }

    [Fact]
    public async Task A_command_that_throws_fails_alone()
    {
        var session = new TextSession(extra: TextSession.Command("bug", _ => throw new InvalidOperationException("broken")));
        Assert.Equal((0, "<1>", "bug: broken\n"), await session.RunAsync("bug; args $?"));
    }

    [Fact]
    public async Task Without_files_only_dev_null_opens()
    {
        var result = await new TextSession(hasFiles: false).RunAsync("echo a >/dev/null && cat /dev/null && cat /etc/passwd");
        Assert.Equal((1, "", "cat: /etc/passwd: this shell has no files other than /dev/null\n"), result);
    }

    [Fact]
    public async Task Help_lists_the_commands_and_explains_one()
    {
        var session = new TextSession();
        Assert.Contains("grep   Show the lines that match a pattern\n", (await session.RunAsync("help")).Out);
        Assert.StartsWith("usage: exit [STATUS]", (await session.RunAsync("help exit")).Out);
        Assert.Equal((1, "", "help: Unknown command what\n"), await session.RunAsync("help what"));
    }

    [Fact]
    public void An_argument_reader_names_what_is_wrong()
    {
        var reader = new ArgumentReader(["-n", "x", "extra"]);
        Assert.Equal("-n", reader.NextOption());
        Assert.Equal("Bad number for COUNT: x", Assert.Throws<ShellException>(() => reader.NextInt("COUNT")).Message);
        Assert.Equal("Unexpected argument: extra", Assert.Throws<ShellException>(reader.End).Message);
        Assert.Equal("extra", Assert.Single(reader.Rest()));
        Assert.Equal(
            "Argument expected after \"extra\": ID", Assert.Throws<ShellException>(() => reader.NextRequired("ID")).Message);
    }
}
