using System.IO.Compression;
using System.Text;
using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Messages.Packages;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.Packages.Parsing.Sample;

namespace AndroidActors.Tests.Packages.Parsing;

public sealed class BadInputTests : IDisposable
{
    private const string ManifestName = "AndroidManifest.xml", TableName = "resources.arsc";

    private static readonly string _manifest = Manifest(
        """
        <activity android:name=".A" android:theme="@style/T.U" android:enabled="@bool/on" android:launchMode="singleTop">
          <intent-filter><action android:name="go"/>
              <data android:host="h" android:port="1" android:path="\u0041"/></intent-filter>
        </activity>
        <activity-alias android:name=".B" android:targetActivity=".A" android:label="@string/s"/>
        <provider android:name=".P" android:authorities="${key}" android:process=":p"/>
        """,
        top: "<uses-sdk android:minSdkVersion='21'/><permission android:name='p.P' android:protectionLevel='signature'/>");

    private readonly Sample _app = new();

    public BadInputTests() => _app.Values("res/values", """
        <bool name="on">true</bool><string name="s">"a" \n b</string><style name="T.U"/>
        <style name="T" parent="android:Theme"><item name="android:windowIsFloating">@bool/on</item></style>
        """);

    public void Dispose() => _app.Dispose();

    [Theory]
    [InlineData("BundleConfig.pb", "INSTALL_PARSE_FAILED_NOT_APK", "bundletool build-apks")]
    [InlineData("splits/base-master.apk", "INSTALL_PARSE_FAILED_NOT_APK", "archive of APKs")]
    [InlineData("classes.dex", "INSTALL_PARSE_FAILED_BAD_MANIFEST", "has no AndroidManifest.xml")]
    [InlineData(ManifestName, "INSTALL_PARSE_FAILED_UNEXPECTED_EXCEPTION", ".aar")]
    public void An_archive_that_is_no_APK_is_told_what_it_is(string entry, string code, string cause)
    {
        var error = Refused(() => Parse(Zip((entry, "<manifest/>"u8.ToArray()))));
        Assert.Equal(code, error.Code);
        Assert.Contains(cause, error.Detail);
    }

    [Fact]
    public void A_path_without_an_app_is_refused()
    {
        Assert.Equal("INSTALL_FAILED_INVALID_URI", Refused(() => _app.Read("absent.apk")).Code);
        Assert.Contains("is empty", Refused(() => _app.Read(_app.Write("a/empty.apk", ""))).Detail);
        Assert.Equal("INSTALL_PARSE_FAILED_NOT_APK", Refused(() => _app.Read(_app.Write("a/notes.txt", "notes"))).Code);
        Assert.Contains("holds no APK", Refused(() => _app.Read("res")).Detail);
    }

    [Fact]
    public void Input_past_a_limit_is_refused_without_being_inflated()
    {
        var bomb = Zip((ManifestName, new byte[ParseLimits.TextBytes + 1]));
        Assert.InRange(
            Allocated(() => Assert.Contains("limit of 16 MB", Refused(() => Parse(bomb)).Detail)), 0, ParseLimits.Megabyte);
        Assert.Contains("limit of 64", Refused(() => Parse(Manifest(string.Concat(Enumerable.Repeat("<a>", 99))))).Detail);
        Assert.Contains(
            "more elements", Refused(() => Parse(Manifest(string.Concat(Enumerable.Repeat("<a/>", 200_000))))).Detail);
        var attributes = string.Concat(Enumerable.Range(0, 2000).Select(i => $"a{i}='' "));
        Assert.Contains("more attributes", Refused(() => Parse(Manifest("", attributes))).Detail);
    }

    [Fact]
    public void An_error_quotes_only_the_ends_of_a_huge_value()
    {
        var error = Refused(() => Parse(Manifest("", $"android:enabled='{new string('x', 100_000)}'")));
        Assert.Matches("line 1: android:enabled=.{1,2000} must be true or false$", error.Message);
    }

    [Fact]
    public void Cycles_and_entities_end_in_a_warning()
    {
        _app.Values("res/values", """<bool name="on">@bool/on</bool><style name="T.U" parent="T.U"/>""");
        var entities = string.Concat(Enumerable.Range(1, 40).Select(i => $"<!ENTITY e{i} '&e{i - 1};&e{i - 1};'>"));
        _app.Write("res/values/bomb.xml", $"<!DOCTYPE r [<!ENTITY e0 'x'>{entities}]><r><string name='s'>&e40;</string></r>");

        var warnings = _app.Read(_app.Write(ManifestName, _manifest)).Warnings;

        Assert.All(["bomb.xml", "@bool/on", "@style/T.U"], part => Assert.Contains(warnings, warning => warning.Contains(part)));
    }

    [SkippableFact]
    public void A_500_MB_APK_is_not_held_in_memory()
    {
        var manifest = Unzip(Outside.AppiumSettings, ManifestName);
        using (var zip = ZipFile.Open(_app.PathOf("big.apk"), ZipArchiveMode.Create))
        {
            using (var entry = zip.CreateEntry(ManifestName).Open())
                entry.Write(manifest);
            using var asset = zip.CreateEntry("assets/film", CompressionLevel.NoCompression).Open();
            var megabyte = new byte[ParseLimits.Megabyte];
            for (var i = 0; i < 500; i++)
                asset.Write(megabyte);
        }

        Assert.InRange(
            Allocated(() => Assert.Equal("io.appium.settings", _app.Read("big.apk").Info.Name)), 0, 2 * ParseLimits.Megabyte);
    }

    [SkippableFact]
    public void Mutated_APKs_manifests_tables_and_signatures_are_read_or_refused()
    {
        var apk = _app.Compile(_manifest);
        var (manifest, table) = (Unzip(apk, ManifestName), Unzip(apk, TableName));
        Mutate(File.ReadAllBytes(apk), bytes => Parse(bytes));
        Mutate(manifest, bytes => Parse(Zip((ManifestName, bytes), (TableName, table))));
        Mutate(table, bytes => Parse(Zip((ManifestName, manifest), (TableName, bytes))));
        Mutate(
            Unzip(Outside.ApiDemos, "META-INF/CERT.RSA"),
            bytes => Parse(Zip((ManifestName, manifest), ("META-INF/A.RSA", bytes))));
    }

    [Fact]
    public void Mutated_text_manifests_are_read_or_refused() => Mutate(Encoding.UTF8.GetBytes(_manifest), bytes => Parse(bytes));

    [Theory]
    [InlineData("build.gradle")]
    [InlineData("res/values/all.xml")]
    public void Mutated_project_files_are_read_or_refused(string file)
    {
        _app.Write(ManifestName, _manifest);
        _app.Write("build.gradle", """"
            apply from: rootProject.file("$rootDir/build.gradle") /* c */
            val v: String by extra("a"); def n = (1 + 2) * 3; ext.m = [a: 'b\'', c: """d"""]
            android { defaultConfig { applicationId "a.${v}" + '.c'; targetSdk = Integer.parseInt("$n") as Int
              if (x) { manifestPlaceholders += mapOf("key" to m.a) }; resValue("string", "s", "$v.w") }
              sourceSets { main { res.srcDirs = ['res'] } }; productFlavors { create("f") { manifestPlaceholders["key"] = v } } }
            dependencies { implementation project(':res'); api(projects.res) }
            """");
        Mutate(File.ReadAllBytes(_app.PathOf(file)), rounds: 400, parse: bytes =>
        {
            File.WriteAllBytes(_app.PathOf(file), bytes);
            _app.Read();
        });
    }

    private static void Mutate(byte[] original, Action<byte[]> parse, int rounds = 1500)
    {
        parse(original);
        var random = new Random(29);
        for (var round = 0; round < rounds; round++)
        {
            var bytes = original[..(random.Next(10) == 0 ? random.Next(4, original.Length) : original.Length)];
            for (var edits = random.Next(1, 5); edits > 0; edits--)
            {
                var at = random.Next(bytes.Length - 3);
                byte[][] choices =
                    [[(byte)random.Next(256)], [original[random.Next(original.Length)]], [0, 0], [255, 255, 255, 127]];
                choices[random.Next(choices.Length)].CopyTo(bytes, at);
            }

            Exception? error = null;
            Assert.InRange(Allocated(() => error = Record.Exception(() => parse(bytes))), 0, 8 * ParseLimits.Megabyte);
            if (error is not null)
                Assert.False(Assert.IsType<InstallException>(error).Detail.Contains("Internal error"), $"round {round}: {error}");
        }
    }

    private static long Allocated(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
