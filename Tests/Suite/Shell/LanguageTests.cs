using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Shell;

public sealed class LanguageTests
{
    /// <summary>Scripts that any POSIX shell runs alike, and what they print.</summary>
    public static TheoryData<string, string> Posix { get; } = new()
    {
        { """args a\ b 'c "d' "e 'f\"\g" '' x''y 'it'"'"'s' """, """<a b><c "d><e 'f"\g><><xy><it's>""" },
        { "args a#b # comment\n\nargs c \\\n d", "<a#b><c><d>" },
        { """x=' a  b '; args $x "$x" 1${x}2 $none "$none" "$@" '$x' \$x $""", "<a><b>< a  b ><1><a><b><2><><$x><$x><$>" },
        { "IFS=', '; x='a,,b , c,'; args $x", "<a><><b><c>" },
        { """e=; args ${u:-a b} "${u:-a b}" ${e-no} ${e:+no} ${n:=7} $n ${#n} ${u:-"c d"}""", "<a><b><a b><7><7><1><c d>" },
        { """p=a.b/c.d; args ${p#*.} ${p##*.} "${p%.*}" ${p%%[./]*} ${p#"*"}""", "<b/c.d><d><a.b/c><a><a.b/c.d>" },
        { "false && args 1 || args 2; true || args 3 && args 4; ! true; args $?", "<2><4><1>" },
        { """args "$(echo a; echo "$(echo b) c"; echo)" `echo d \`echo e\``""", "<a\nb c><d><e>" },
        { "x=$(exit 3); args $?; x=1; (x=2; exit 4); args $? $x; { x=5; }; args $x; x=6 | true; args $x", "<3><4><1><5><5>" },
        { "i=2; args $((1+i*3)) $(( (1+$i)*3 )) $((7/2-7%2)) $((0x10|1<<2)) $((i>1?-5:1/0)) $((i+=2)) $i",
            "<7><9><2><20><-5><4><4>" },
        { "i=0; while [ $i -lt 3 ]; do args $i; i=$((i+1)); done; until true; do args no; done", "<0><1><2>" },
        { "for a in 1 2 3; do for b in x y; do [ $a = 2 ] && continue 2; args $a$b; break; done; done", "<1x><3x>" },
        { "if false; then args a; elif [ -n x -a ! a = b ]\nthen args b\nelse args c; fi", "<b>" },
        { "for w in ab 'c*' cd; do case $w in a?|z) args 1;; 'c*') args 2;; (*) args 3; esac; done", "<1><2><3>" },
        { "{ echo ' a b  c '; echo 'd e'; } | while read x y; do args \"$x\" \"$y\"; done", "<a><b  c><d><e>" },
        { "{ echo out; echo err >&2; } 2>&1 >/dev/null | cat", "err\n" },
        { "a=1; export b=2; c=3 sh -c 'echo $a.$b.$c'; echo $c.", ".2.3\n.\n" },
        { "false | true; args $?; true | false; args $?; args if done", "<0><1><if><done>" },
        { "[ ]; args $?; [ -n ]; args $?; [ ! = ! ]; args $?; test \\( a = b -o 1 -le 1 \\); args $?", "<1><0><0><0>" },
        { "set -e; false || true; ! true; if false; then :; fi; false && :; args ok; (false; args no) || args no2", "<ok><no>" },
    };

    [Theory]
    [MemberData(nameof(Posix))]
    [InlineData("\uFEFFargs a\r\nargs b\r\n", "<a><b>")]
    [InlineData("x='a b'; [[ $x == a* && ! ( $x == 'a*' || -z $x ) ]] && args yes", "<yes>")]
    [InlineData("i=0; while ((i < 2)); do args $((i++)); done; args $((2147483647 + 1))", "<0><1><-2147483648>")]
    [InlineData("export ANDROID_LOG_TAGS=\"''\"; exec args -d; args no", "<-d>")]
    [InlineData("set -o pipefail; false | true; args $?", "<1>")]
    [InlineData("/system/bin/echo a; which grep", "a\n/system/bin/grep\n")]
    [InlineData("echo a >/tmp/f; echo b >>/tmp/f; cat </tmp/f; [ -e '/tmp/f' ] && [ -d /tmp ] && [ ! -f /x ]", "a\nb\n")]
    [InlineData(": >/tmp/b.png >/tmp/a.png >/tmp/c; args /tmp/*.png '/tmp/*' /no/* no/*",
        "</tmp/a.png></tmp/b.png></tmp/*></no/*><no/*>")]
    [InlineData("fail 2>&1 || echo $?; nothing 2>/dev/null; fail &>/dev/null; echo $?", "it failed\n7\n7\n")]
    public async Task A_script_prints_what_a_shell_would(string script, string output) =>
        Assert.Equal((0, output, ""), await new TextSession().RunAsync(script));

    [SkippableTheory]
    [MemberData(nameof(Posix))]
    public void Dash_agrees_with_the_expected_output(string script, string output) =>
        Assert.Equal(output, Outside.Run("dash", "-c", "args() { printf '<%s>' \"$@\"; }\n" + script));

    [Theory]
    [InlineData("nothing here", 127, "nothing: inaccessible or not found")]
    [InlineData("args no; fi", 1, "syntax error: unexpected 'fi'")]
    [InlineData("args 'a", 1, "syntax error: unmatched '''")]
    [InlineData("args a ||| b", 1, "syntax error: unexpected '|'")]
    [InlineData("args s://h?a=1&b=2", 1, "syntax error: background commands are not supported; quote a URL that has '&'")]
    [InlineData("cat <<END", 1, "syntax error: here-documents are not supported")]
    [InlineData("f() { :; }", 1, "syntax error: functions are not supported")]
    [InlineData("args ${x/a/b}", 1, "syntax error: this form of ${...} is not supported")]
    [InlineData("args $((1/0)); args no", 1, "1/0: zero divisor")]
    [InlineData("args ${x:?is needed}", 1, "x: is needed")]
    [InlineData("[ a -lt 1 ]", 2, "[: a: bad number")]
    [InlineData("[ a", 2, "[: missing ]")]
    [InlineData("args no >/etc/x", 1, "can't create /etc/x: Read-only file system")]
    [InlineData("x=aa; while :; do x=$x$x; done", 1, "a command expands to more than 4194304 characters")]
    [InlineData("export x='sh -c \"$x\"'; sh -c \"$x\"", 1, "shells are nested more than 4 deep")]
    public async Task A_fault_is_named_and_prints_nothing_else(string script, int status, string message) =>
        Assert.Equal((status, "", $"/system/bin/sh: {message}\n"), await new TextSession().RunAsync(script));

    [Theory]
    [InlineData("echo 'a", false)]
    [InlineData("echo \"$(a", false)]
    [InlineData("echo a \\", false)]
    [InlineData("a &&\n", false)]
    [InlineData("a | # more", false)]
    [InlineData("while a; do b", false)]
    [InlineData("for a in b", false)]
    [InlineData("if a; then b; else", false)]
    [InlineData("case a in b) c;;", false)]
    [InlineData("{ a; ", false)]
    [InlineData("echo a # it's", true)]
    [InlineData("echo a \\\\", true)]
    [InlineData("echo `'`", true)]
    [InlineData("echo >", true)]
    [InlineData("done", true)]
    [InlineData("", true)]
    public void A_text_is_complete_unless_more_could_mend_it(string text, bool complete) =>
        Assert.Equal(complete, Interpreter.IsComplete(text));

    [Theory]
    [InlineData("( ", "")]
    [InlineData("\"$( ", "")]
    [InlineData("${a:-", "")]
    [InlineData("! ", "")]
    [InlineData("if ", "")]
    [InlineData("(", "echo $((#1))")]
    [InlineData("- ", "echo $((#1))")]
    [InlineData("! ", "[ # a ]")]
    public async Task Deep_nesting_is_refused(string opener, string frame)
    {
        var deep = string.Concat(Enumerable.Repeat(opener, 50_000));
        var closers = opener == "(" ? new string(')', 50_000) : "";
        var result = await new TextSession().RunAsync(frame == "" ? deep : frame.Replace("#", deep).Replace("1", "1" + closers));
        Assert.Contains("nested", result.Err);
        Assert.NotEqual(0, result.Status);
    }

    [Fact]
    public async Task No_mutated_script_breaks_the_session()
    {
        var random = new Random(7);
        var scripts = Posix.Select(row => (string)row[0]).ToArray();
        for (var round = 0; round < 3000; round++)
        {
            var text = scripts[random.Next(scripts.Length)];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var (at, donor) = (random.Next(text.Length + 1), scripts[random.Next(scripts.Length)]);
                text = random.Next(8) switch
                {
                    0 => text[..at],
                    1 or 2 => text.Remove(at, Math.Min(random.Next(4), text.Length - at)),
                    3 or 4 => text.Insert(at, donor.Substring(random.Next(donor.Length - 8), 8)),
                    _ => text.Insert(at, $"{"'\"\\$`(){}[]<>|&;#*=\n\0é"[random.Next(22)]}"),
                };
            }
            // A mutation can make a loop endless; cancelling it must work too.
            using var patience = new CancellationTokenSource(TimeSpan.FromMilliseconds(30));
            var session = new TextSession();
            var result = await session.RunAsync(text, cancellation: patience.Token);
            Assert.All(
                result.Err.Split('\n')
                    .Where(line => Builtins.All.Keys.Any(name => line.StartsWith(name + ": ", StringComparison.Ordinal))),
                line => Assert.Fail($"{text} made a builtin throw: {line}"));
            Assert.Equal("<ok>", (await session.RunAsync("args ok")).Out);
        }
    }
}
