using System.Text;
using System.Text.RegularExpressions;
using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Actors.Packages.Parsing.Apks;
using AndroidActors.Actors.Packages.Parsing.Resources;
using AndroidActors.Messages.Content;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.Packages.Parsing.Sample;

namespace AndroidActors.Tests.Packages.Parsing;

/// <summary>Small apps that aapt2 compiles.</summary>
public sealed partial class CompiledAppTests : IDisposable
{
    private readonly Sample _app = new();

    public void Dispose() => _app.Dispose();

    [SkippableTheory]
    [InlineData("--no-version-vectors")]
    [InlineData("--enable-sparse-encoding")]
    public void Sources_and_their_APK_read_the_same_and_as_the_phone_would(string flag)
    {
        var padding = string.Concat(Enumerable.Range(0, 20).Select(i => $"<bool name='b{i}'>true</bool>"));
        _app.Values("res/values", $"""
            {padding}<bool name="on">false</bool><bool name="alias">@bool/on</bool><integer name="high">0x10</integer>
            <string name="label">Plain</string><string name="path">"/a  b"\\.   c</string>
            <style name="Sheet" parent="android:Theme.Material"><item name="android:windowIsTranslucent">@bool/on</item></style>
            <style name="Sheet.Inner"/>
            <style name="Sheet.Solid"><item name="android:windowIsTranslucent">false</item></style>
            <style name="Flat" parent="@android:style/Theme.Dialog"><item name="android:windowIsFloating">false</item></style>
            """);
        _app.Values("res/values-v28", "<bool name='on'>true</bool>");
        foreach (var other in new[] { "v27", "v30", "night", "land", "sw600dp", "watch" })
            _app.Values($"res/values-{other}", "<bool name='on'>false</bool>");
        foreach (var locale in new[] { "de", "en", "en-rGB" })
            _app.Values($"res/values-{locale}", $"<string name='label'>{locale}</string>");
        var manifest = Manifest(
            """
            <activity android:name=".A" android:theme="@style/Sheet.Inner" android:enabled="@bool/alias"
                android:label="@string/label"
                android:launchMode="singleTask" android:configChanges="orientation | fontScale"
                android:screenOrientation="nosensor">
              <intent-filter android:priority="@integer/high"><action android:name="go"/>
                <data android:scheme="s" android:host="h" android:port="80" android:path="@string/path"
                    android:pathPattern=".*\\.a\.b"/>
              </intent-filter>
            </activity>
            <activity android:name=".B" android:theme="@style/Sheet.Solid" android:documentLaunchMode="intoExisting"/>
            <activity android:name=".C" android:theme="@style/Flat" android:taskAffinity=""/>
            """,
            top: "<uses-sdk android:minSdkVersion='26'/>");

        var compiled = _app.Read(_app.Compile(manifest, "app.apk", flag));

        var first = compiled.Info.Activities[0];
        Assert.Equal((true, "en", 16), (first.Enabled, first.Label, first.Filters[0].Priority));
        Assert.Equal(ConfigChanges.Orientation | ConfigChanges.FontScale, first.ConfigChanges);
        Assert.Equal([true, false, false], compiled.Info.Activities.Select(activity => activity.Translucent));
        Assert.Null(compiled.Info.Signer);
        Assert.Empty(compiled.Warnings);
        Assert.Equal(Components(compiled.Info), Components(_app.Read("AndroidManifest.xml").Info));
    }

    [SkippableFact]
    public void Every_framework_theme_is_as_translucent_as_the_framework_says()
    {
        // Read from the framework's own table, a theme needs no help from the built-in list.
        var table = new ResourceTable();
        table.Add(Unzip(Outside.FrameworkRes, "resources.arsc"));
        var framework = new ResourceResolver(table, []);
        var themes = PublicTheme().Matches(Outside.Run("aapt2", "dump", "resources", Outside.FrameworkRes));
        var expected = themes.Select(theme => framework.IsTranslucent(
            new(ValueKind.Reference, Data: Convert.ToInt32(theme.Groups[1].Value, 16))).Data == 1);
        var manifest = Manifest(string.Concat(themes.Select((theme, i) =>
            $"<activity android:name='.A{i}' android:theme='@android:style/{theme.Groups[2]}'/>")));

        Assert.Equal(51, expected.Count(translucent => translucent));
        Assert.Equal(expected, Parse(manifest).Info.Activities.Select(activity => activity.Translucent));
        Assert.Equal(expected, _app.Read(_app.Compile(manifest)).Info.Activities.Select(activity => activity.Translucent));
    }

    [SkippableFact]
    public void A_host_from_a_translated_string_is_ignored_as_on_Android()
    {
        _app.Values("res/values", "<string name='host'>example.com</string>");
        _app.Values("res/values-de", "<string name='host'>example.de</string>");

        var (info, warnings) = _app.Read(_app.Compile(Manifest("""
            <service android:name=".S"><intent-filter>
                <data android:scheme="s" android:host="@string/host"/></intent-filter></service>
            """)));

        Assert.Empty(info.Services[0].Filters[0].Authorities);
        Assert.Contains("varies by configuration", warnings.Single());
    }

    [SkippableFact]
    public void Attributes_are_known_by_id_when_their_names_are_stripped()
    {
        var manifest = Unzip(
            _app.Compile(Manifest("<activity android:name='.A' android:noHistory='true'/>")), "AndroidManifest.xml");
        var name = Encoding.Unicode.GetBytes("noHistory");
        manifest.AsSpan(manifest.AsSpan().IndexOf(name), name.Length).Clear();

        Assert.True(Parse(Zip(("AndroidManifest.xml", manifest))).Info.Activities[0].NoHistory);
    }

    [SkippableFact]
    public void Splits_add_components_and_resources_to_their_base()
    {
        var feature = _app.Compile(
            Manifest("<activity android:name='.Extra'/>", root: "package='a.b' split='extra'"), "extra.apk");
        var stranger = _app.Compile(Manifest("", root: "package='c.d' split='other'"), "other.apk");
        _app.Values("res/values", "<string name='label'>Plain</string>");
        _app.Values("res/values-en", "<string name='label'>English</string>");
        var english = _app.PathOf("en.apk");
        var main = _app.Compile(
            Manifest("", "android:label='@string/label' android:process=':p' android:isSplitRequired='true'"),
            "base.apk",
            "--split",
            $"{english}{Path.PathSeparator}en");

        var info = PackageParser.ParsePaths([feature, main, english], new()).Info;

        Assert.Equal(("English", "a.b:p"), (info.Label, info.Activities.Single().ProcessName));
        Assert.Equal<string>(["config.en", "extra"], info.Splits);
        Assert.Equal("INSTALL_FAILED_MISSING_SPLIT", Refused(() => _app.Read(main)).Code);
        Assert.Contains("must include a base package", Refused(() => _app.Read(feature)).Detail);
        Assert.Contains("inconsistent with a.b", Refused(() => PackageParser.ParsePaths([main, stranger], new())).Detail);
        Assert.Contains("given twice", Refused(() => PackageParser.ParsePaths([main, feature, feature], new())).Detail);
    }

    [GeneratedRegex(@"resource (0x\w+) style/(Theme\S*) PUBLIC")]
    private static partial Regex PublicTheme();
}
