using AndroidActors.Hosting.Shell;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.Content;

namespace AndroidActors.Tests.Shell;

public sealed class IntentArgumentsTests
{
    private const string Launch = "act=android.intent.action.MAIN cat=[android.intent.category.LAUNCHER]";

    [Theory]
    [InlineData("-a A -c C -d s://h -t x/y -i 7 -p p -n p/.C", "act=A cat=[C] dat=s://h typ=x/y id=7 pkg=p cmp=p/.C")]
    [InlineData("a.b", Launch + " pkg=a.b")]
    [InlineData("a.b/.C", Launch + " cmp=a.b/.C")]
    [InlineData("-a A -d s:x a.b", "act=A dat=s:x pkg=a.b")]
    [InlineData("-d s:x a.b", Launch + " dat=s:x pkg=a.b")]
    [InlineData("s://h/x", "act=android.intent.action.VIEW dat=s://h/x")]
    [InlineData("-t x/y s://h/x", "act=android.intent.action.VIEW typ=x/y")]
    [InlineData("-aA --activity-clear-top -f 0x10000000 --activity-single-top", "act=A flg=0x30000000")]
    [InlineData("-a A -f 010", "act=A flg=0x8")]
    [InlineData("--selector -a A -c C", Launch + " sel=act=A cat=[C]}")]
    [InlineData("intent://h/x#Intent;scheme=s;package=p;launchFlags=0x4;end",
        "act=android.intent.action.VIEW dat=s://h/x flg=0x4 pkg=p")]
    [InlineData("intent:#Intent;action=A;component=p/.C;SEL;category=C;end", "act=A cmp=p/.C sel=cat=[C]}")]
    [InlineData("android-app://p", "act=android.intent.action.MAIN pkg=p")]
    [InlineData("android-app://p/s/h/x?y#Intent;action=A;end", "act=A dat=s://h/x?y pkg=p")]
    public void Arguments_give_the_intent_that_am_builds(string line, string fields) =>
        Assert.Equal($"Intent {{ {fields} }}", Parse(line).ToString());

    [Fact]
    public void Extras_get_their_types()
    {
        var extras = Parse(
            @"-e s 1 --ei i -0x10 --el l 010 --ef f 1.5f --ez z 2 --esn n --eu u a:b --ecn c p/.C --eia ia 1,2, --esal sa a\,b,c "
            + "intent:#Intent;S.s=lost;d.d=2.5;S.k%20=a%3Bb;end").Extras;
        Assert.Equal<object?>(
            ["1", -16, 10L, 1.5f, true, null, AndroidUri.Parse("a:b"), new ComponentName("p", "p.C"), 2.5, "a;b"],
            new[] { "s", "i", "l", "f", "z", "n", "u", "c", "d", "k " }.Select(key => extras.Get<object>(key)));
        Assert.True(extras.ContainsKey("n"));
        Assert.Equal([1, 2], extras.Get<int[]>("ia")!);
        Assert.Equal([@"a\,b", "c"], extras.Get<string[]>("sa")!);
    }

    [Fact]
    public void The_command_reads_its_own_options_from_the_same_reader()
    {
        var reader = new ArgumentReader(["--user", "0", "-a", "A", "p", "left"]);
        string? user = null;
        var intent = IntentArguments.Parse(reader, option => option == "--user" && (user = reader.Next()) is not null);
        Assert.Equal(("0", "A", "left"), (user, intent.Action, reader.Peek()));
    }

    [Theory]
    [InlineData("-e k v -f 1", "IllegalArgumentException: No intent supplied")]
    [InlineData("-W", "IllegalArgumentException: Unknown option: -W")]
    [InlineData("-a", "IllegalArgumentException: Argument expected after \"-a\"")]
    [InlineData("--es k", "IllegalArgumentException: Argument expected after \"k\"")]
    [InlineData("-n a.b", "IllegalArgumentException: Bad component name: a.b")]
    [InlineData("--ez k Yes", "IllegalArgumentException: Invalid boolean value: yes")]
    [InlineData("-p p --selector -a A", "IllegalArgumentException: Can't set selector when package name is already set")]
    [InlineData("--ei k 1.5", "NumberFormatException: For input string: \"1.5\"")]
    [InlineData("-f 0x80000000", "NumberFormatException: For input string: \"80000000\"")]
    [InlineData("intent:#Intent;action=A", "URISyntaxException: illegal Intent URI format: intent:#Intent;action=A")]
    [InlineData("intent:#Intent;x=1;end", "URISyntaxException: unknown EXTRA type: intent:#Intent;x=1;end")]
    public void Bad_arguments_fail_in_Android_words(string line, string message)
    {
        var error = Assert.Throws<ShellException>(() => Parse(line));
        Assert.EndsWith(message, error.Message);
        Assert.Equal(255, error.ExitCode);
    }

    private static Intent Parse(string line) => IntentArguments.Parse(new(line.Split(' ')));
}
