using System.Text;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Boot.Init;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Tests.Boot;

public sealed class RcParserTests
{
    private const string Sample = """"
        # Grüße
        import /etc/${ro.hardware}.rc
        on boot && property:a.b=* # a comment
            setprop words "two  words"\ and\tmore#kept
            setprop folded \
                value
            write /proc/x 1
        on property:a.b=""
            trigger boot
        service zygote /system/bin/app_process32 --zygote --start-system-server
            class main late
            critical
            onrestart setprop again 1
            user root
        """";

    [Fact]
    public void Quotes_escapes_folds_and_comments_make_Androids_words()
    {
        var script = Parse(Sample);
        Assert.Empty(script.Errors);
        Assert.Equal(
            ["4 setprop|words|two  words and\tmore#kept", "5 setprop|folded|value", "7 write|/proc/x|1"],
            script.Actions[0].Commands.Select(line => $"{line.Number} {string.Join('|', line.Words)}"));
        Assert.Equal(("boot", new RcCondition("a.b", "*")), (script.Actions[0].Event, script.Actions[0].Conditions.Single()));
        Assert.Equal((null, new RcCondition("a.b", "")), (script.Actions[1].Event, script.Actions[1].Conditions.Single()));
        var zygote = script.Services.Single();
        Assert.Equal((RcProgram.Zygote, true, "setprop again 1"),
            (zygote.Program, zygote.Critical, $"{zygote.OnRestart.Single()}"));
        Assert.Equal(["main", "late"], zygote.Classes);
    }

    [Theory]
    [InlineData("start x", "2: Invalid section keyword")]
    [InlineData("on", "2: Actions must have a trigger")]
    [InlineData("on a b", "2: && is the only symbol")]
    [InlineData("on a && b", "2: multiple event triggers")]
    [InlineData("on property:a", "2: property trigger found without matching '='")]
    [InlineData("on property:a=1 && property:a=2", "2: multiple property triggers")]
    [InlineData("on a\n strat x", "3: Invalid keyword 'strat'")]
    [InlineData("on a\n setprop x", "3: setprop requires 2 arguments")]
    [InlineData("service x", "2: services must have a name and a program")]
    [InlineData("service x/y /bin/x", "2: invalid service name")]
    [InlineData("service x /bin/x\n onrestart strat y", "3: Invalid keyword 'strat'")]
    [InlineData("service x /bin/x\n restart_period 1", "3: restart_period value must be")]
    [InlineData("service x /bin/x\nservice x /bin/y", "3: ignored duplicate definition")]
    [InlineData("import a b", "2: single argument")]
    public void A_wrong_line_is_reported_with_its_place_and_the_rest_counts(string wrong, string error)
    {
        var script = Parse($"\n{wrong}\non last\n trigger x");
        Assert.StartsWith($"init.rc:{error}", script.Errors.Single());
        Assert.Equal("trigger x", $"{script.Actions[^1].Commands.Single()}");
    }

    [Fact]
    public void An_open_quote_is_reported() =>
        Assert.StartsWith("init.rc:2: a quote is never closed", Parse("on a\n setprop a \"b").Errors.Single());

    [Fact]
    public void Imports_are_read_after_their_file_once_each_and_only_from_beside_it()
    {
        using var folder = new RcFolder();
        folder.Write("a/actors.rc", "import init.rc\nimport /z.rc\non actors\nservice x /bin/new\n override");
        folder.Write("a/z.rc", "on z");
        var outside = folder.Write("outside.rc", "on outside");
        var main = folder.Write("a/init.rc",
            $"import /etc/${{ro.hardware}}.rc\nimport ../outside.rc\nimport \"{outside}\"\nimport ${{none}}\nimport ..\n"
            + "on main\nservice x /bin/old");
        var script = new DeviceBuilder().UseInitRc(main).Plan.Script;
        Assert.Equal(["init", "main", "actors", "z"], script.Actions.Select(action => action.Name));
        Assert.Equal("/bin/new", script.Services.Single(service => service.Name == "x").Path);
        Assert.Equal(4, script.MissingImports.Count);
        Assert.Contains("z", new DeviceBuilder().UseInitRc(main).Configure("""android.properties."ro.hardware" = z""")
            .Plan.Script.Actions[^1].Name);
    }

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    public void A_byte_order_mark_UTF16_and_CRLF_change_nothing(string encoding, string lineEnd)
    {
        using var folder = new RcFolder();
        string Read(Encoding? saved, string end)
        {
            folder.Write("actors.rc", "on imported\n setprop größe \"1\n2\"".ReplaceLineEndings(end), saved);
            var script =
                new DeviceBuilder().UseInitRc(folder.Write("init.rc", Sample.ReplaceLineEndings(end), saved)).Plan.Script;
            return string.Join('\n',
                script.Actions.SelectMany(action => action.Commands).Concat(script.Services.Select(service => service.Line))
                .Select(line => $"{line.Place} {string.Join('|', line.Words)}").Concat(script.Errors));
        }
        var plain = Read(null, "\n");
        Assert.Contains("actors.rc:2 setprop|größe|1\n2", plain);
        Assert.Equal(plain, Read(Encoding.GetEncoding(encoding), lineEnd));
    }

    [Theory]
    [InlineData("", 1, "no 'on' or 'service' section")]
    [InlineData("<manifest/>", 1, "Invalid section keyword")]
    [InlineData("PK\u0003\u0004\0\0", 1, "not a text file")]
    [InlineData("on a\n", 20_001, "more lines than the limit")]
    [InlineData("#######\n", 140_000, "larger than the limit")]
    public void What_is_no_script_or_past_a_limit_is_refused(string text, int times, string cause)
    {
        using var folder = new RcFolder();
        var path = folder.Write("init.rc", string.Concat(Enumerable.Repeat(text, times)));
        Assert.Contains(cause, Assert.Throws<DeviceException>(() => new DeviceBuilder().UseInitRc(path)).Message);
    }

    [Theory]
    [InlineData("x${a}y${a}", "x1y1")]
    [InlineData("${none:-2}${a:-3}", "21")]
    [InlineData("$$a$", "$a$")]
    [InlineData("x$a", "x1")]
    [InlineData("${none}", null)]
    [InlineData("${a", null)]
    public void Properties_are_filled_into_words(string word, string? expanded) =>
        Assert.Equal(expanded, PropertyRules.Expand(word, ImmutableDictionary<string, string>.Empty.Add("a", "1"), out _));

    [Fact]
    public async Task A_mutated_script_boots_or_is_refused_with_a_reason_and_the_device_answers()
    {
        const string Script = RcFolder.Boots + " trigger boot\n setprop a.b 1\n" + Sample;
        string[] splices =
        [
            "\"", "\\", "\n", " ", "${", "}", "$", "#", "&&", "=", "*", "\non ", "\nservice ", "\nimport init.rc\n",
            "\n trigger boot\n", "\ud83d\ude00",
            "\n restart zygote\n", "\n stop logd\n", "\n restart servicemanager\n", "\n class_reset core\n",
            "\n setprop sys.powerctl reboot\n",
            "\n setprop a.b \"\"\n", "\n setprop persist.a ${a.b}\n", "\n oneshot\n", "\non property:init.svc.zygote=*\n",
        ];
        var (random, booted) = (new Random(7), 0);
        for (var round = 0; round < 3000; round++)
        {
            var text = Script;
            for (var edits = random.Next(1, 6); edits > 0; edits--)
            {
                var at = random.Next(text.Length);
                text = random.Next(3) == 0 ? text.Remove(at, Math.Min(random.Next(1, 12), text.Length - at))
                    : text.Insert(
                        random.Next(2) == 0 ? at : text.LastIndexOf('\n', at) + 1, splices[random.Next(splices.Length)]);
            }
            Assert.All(Parse(text).Errors, error => Assert.StartsWith("init.rc:", error));
            if (round % 50 != 0 || text.Any(char.IsSurrogate))
                continue;
            try
            {
                await using var device = await RcFolder.BootAsync(text);
                Assert.Equal("29", await device.ShAsync("getprop ro.build.version.sdk"));
                booted++;
            }
            catch (DeviceException refusal)
            {
                Assert.Matches("^The boot did not complete: [a-z]", refusal.Message);
                Assert.DoesNotContain("FATAL", refusal.Message);
            }
        }
        Assert.InRange(booted, 10, 60);
    }

    private static RcScript Parse(string text) => RcParser.Parse("init.rc", text, _ => null, []);
}
