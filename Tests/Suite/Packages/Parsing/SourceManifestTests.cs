using System.Text;
using AndroidActors.Actors.Packages.Parsing;
using static AndroidActors.Tests.Packages.Parsing.Sample;

namespace AndroidActors.Tests.Packages.Parsing;

public class SourceManifestTests
{
    private static readonly string _app = "<?xml version='1.0' encoding='utf-8'?>\n" + Manifest("""
        <activity android:name=".Main" android:label="Café">
          <intent-filter><action android:name="go"/><data android:scheme="s" android:host="h"/></intent-filter>
        </activity>
        """);

    private static readonly string _open = Manifest(
        """
        <receiver android:name=".Widget" android:icon="@drawable/icon" android:label="@string/label"
            android:enabled="@bool/widgets"/>
        <activity android:name=".Main" android:theme="@style/Sheet">
          <intent-filter><action android:name="go"/><data android:scheme="s" android:host="${host}"/></intent-filter>
        </activity>
        """,
        top: "<uses-sdk android:targetSdkVersion='30'/>");

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Encoding_line_ends_and_prefix_change_nothing(string name, bool mark)
    {
        var text = _app.ReplaceLineEndings("\r\n").Replace("android:", "a:").Replace("xmlns:android", "xmlns:a");
        var file = Encoding.GetEncoding(name).GetBytes((mark ? "\ufeff" : "") + text);
        Assert.Equal(Components(Parse(_app).Info), Components(Parse(file).Info));
    }

    [Fact]
    public void A_code_page_is_read_only_when_declared()
    {
        Assert.Equal("Café", Parse(Encoding.Latin1.GetBytes(_app.Replace("utf-8", "windows-1252"))).Info.Activities[0].Label);
        Assert.Contains("line 2 is not UTF-8", Refused(() => Parse(Encoding.Latin1.GetBytes(_app))).Detail);
    }

    [Fact]
    public void An_unresolved_value_that_matters_is_named_with_its_line_and_remedy()
    {
        var parsed = Parse(_open);

        Assert.Equal("${host}", parsed.Info.Activities[0].Filters[0].Authorities.Single().Host);
        Assert.Collection(
            parsed.Warnings,
            warning => Assert.Matches("line 2: android:enabled=.* true is assumed.* --placeholder @bool/widgets=true", warning),
            warning => Assert.Matches("line 4: android:host=.* --placeholder host=VALUE", warning),
            warning => Assert.Matches("line 3: android:theme=.* --placeholder @style/Sheet=translucent", warning));
    }

    [Fact]
    public void Placeholders_supply_values_and_resources()
    {
        var parsed = Parse(_open, ("@bool/widgets", "false"), ("host", "links.example"), ("@style/Sheet", "translucent"));

        Assert.Empty(parsed.Warnings);
        Assert.Equal((false, true), (parsed.Info.Receivers[0].Enabled, parsed.Info.Activities[0].Translucent));
        Assert.Equal("links.example", parsed.Info.Activities[0].Filters[0].Authorities.Single().Host);
    }

    [Fact]
    public void The_package_option_renames_the_app_but_not_its_classes()
    {
        var info = PackageParser.ParseText(_app, new() { PackageName = "c.d", TargetSdk = 33 }).Info;
        Assert.Equal(
            ("c.d/a.b.Main", "c.d", 33), (info.Activities[0].Name.Flatten(), info.Activities[0].TaskAffinity, info.TargetSdk));
    }

    [Fact]
    public void Markers_for_the_merger_declare_nothing()
    {
        var parsed = Parse(Manifest(
            """
            <service android:name="lib.Sync" tools:node="remove"/>
            <receiver tools:node="removeAll"/>
            <provider android:name="lib.Startup" tools:node="merge"/>
            <activity android:name=".A" android:noHistory="true" tools:remove="android:noHistory"/>
            """,
            top: "<uses-permission android:name='p.P' tools:node='remove'/>"));

        Assert.False(Assert.IsType<Messages.Packages.ActivityInfo>(parsed.Info.Components.Single()).NoHistory);
        Assert.Empty(parsed.Info.UsesPermissions);
        Assert.Contains(parsed.Warnings, warning => warning.Contains("library manifests are not merged"));
        Assert.Contains(parsed.Warnings, warning => warning.Contains("line 3: <provider> does not include authorities"));
    }

    [Fact]
    public void An_alias_may_precede_its_target_since_the_build_reorders_them()
    {
        var info = Parse(Manifest(
            "<activity-alias android:name='.B' android:targetActivity='.A'/><activity android:name='.A'/>")).Info;
        Assert.Equal(["A", "B"], info.Activities.Select(activity => activity.Name.SimpleName));
    }

    [Fact]
    public void An_attribute_without_the_prefix_is_pointed_out()
    {
        var parsed = Parse(Manifest("<activity android:name='.A' exported='true'/>"));
        Assert.False(parsed.Info.Activities[0].Exported);
        Assert.Contains("ignores exported", parsed.Warnings.Single());
    }
}
