namespace AndroidActors.Tests.Shell;

public sealed class TextCommandTests
{
    private const string Input = "one\nTwo (2)\na+b\n\nfour 44\nfive.é";

    [Theory]
    [InlineData("grep o", "one\nTwo (2)\nfour 44\n")]
    [InlineData("grep '(2)'", "Two (2)\n")]
    [InlineData("grep a+b", "a+b\n")]
    [InlineData(@"grep '^one\|4\{2\}$'", "one\nfour 44\n")]
    [InlineData(@"grep '\(4\)\1'", "four 44\n")]
    [InlineData(@"grep -E '^(one|a\+b)$'", "one\na+b\n")]
    [InlineData("grep -oE '[[:digit:]]+?'", "2\n44\n")]
    [InlineData("grep '[]+]'", "a+b\n")]
    [InlineData("grep -c '*'; :", "0\n")]
    [InlineData("grep -F .", "five.é\n")]
    [InlineData(@"grep 'e\..$'", "five.é\n")]
    [InlineData("grep -in two", "2:Two (2)\n")]
    [InlineData("grep -vc .", "1\n")]
    [InlineData("grep -w -e 4 -e b", "a+b\n")]
    [InlineData("grep -x -e on -e a.b", "a+b\n")]
    [InlineData("grep o -m2", "one\nTwo (2)\n")]
    [InlineData("grep -q o", "")]
    [InlineData("grep -n -A1 -e one -e four", "1:one\n2-Two (2)\n--\n5:four 44\n6-five.é\n")]
    [InlineData("grep -n -B2 four", "3-a+b\n4-\n5:four 44\n")]
    [InlineData("grep -C1 -m1 Two", "one\nTwo (2)\na+b\n")]
    [InlineData("cat >/tmp/a; grep one /tmp/a /dev/null; grep -l o /tmp/a", "/tmp/a:one\n/tmp/a\n")]
    [InlineData("head -2", "one\nTwo (2)\n")]
    [InlineData("head -c5", "one\nT")]
    [InlineData("head -n 0", "")]
    [InlineData("head -n1 - /dev/null", "==> - <==\none\n\n==> /dev/null <==\n")]
    [InlineData("tail -n 2", "four 44\nfive.é")]
    [InlineData("tail -n +6", "five.é")]
    [InlineData("tail -c 3", ".é")]
    [InlineData("tail -0", "")]
    [InlineData("wc -l", "5\n")]
    [InlineData("wc", "      5       7      32\n")]
    [InlineData("cat >/tmp/a; wc -mc /tmp/a", "31 32 /tmp/a\n")]
    [InlineData(@"echo -n a 'b\n'; echo -x; echo -e 'é\t\x41\0101\q\cgone'", "a b\\n-x\né\tAA\\q")]
    public async Task A_text_command_gives_toybox_output(string script, string output) =>
        Assert.Equal((0, output, ""), await new TextSession().RunAsync(script, Input));

    [Theory]
    [InlineData("grep absent", 1, "")]
    [InlineData("grep", 2, "grep: no REGEX\n")]
    [InlineData("grep -P x", 2, "grep: Unknown option 'P' (see \"help grep\")\n")]
    [InlineData("grep x /no", 2, "grep: /no: No such file or directory\n")]
    [InlineData("grep -E '(a'", 2, "grep: bad regex '(a': parentheses not balanced\n")]
    [InlineData("grep '[a'", 2, "grep: bad regex '[a': brackets ([ ]) not balanced\n")]
    [InlineData("head -n", 1, "head: Missing argument to -n\n")]
    [InlineData("head -n x", 1, "head: -n needs a count, not 'x'\n")]
    [InlineData("tail --follow", 1, "tail: Unknown option 'follow' (see \"help tail\")\n")]
    public async Task A_failure_has_toybox_exit_code(string script, int status, string error) =>
        Assert.Equal((status, "", error), await new TextSession().RunAsync(script, Input));

    [Fact]
    public async Task More_than_a_pipe_holds_passes_through_unchanged()
    {
        var input = string.Concat(Enumerable.Range(0, 30_000).Select(i => $"{i,100}é\n"));
        Assert.Equal(input, (await new TextSession().RunAsync("cat | grep é | tail -n 30000", input)).Out);
    }

    [Fact]
    public async Task Any_pattern_is_searched_for_or_refused_by_name()
    {
        var (random, session) = (new Random(2), new TextSession());
        for (var round = 0; round < 1500; round++)
        {
            var pattern = random.GetString(@"a1\\()[]{},|*+?^$.-:<", random.Next(9));
            var result = await session.RunAsync($"grep {(round % 2 == 0 ? "-E" : "")} -oe '{pattern}'", Input);
            Assert.True(result.Status == 2 ? result.Err.Contains("bad regex") : result.Err == "", $"{pattern}: {result.Err}");
        }
    }
}
