using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Permissions;
using static AndroidActors.Tests.Packages.Parsing.Sample;

namespace AndroidActors.Tests.Packages.Parsing;

public class ManifestRulesTests
{
    private const string Filter = "<intent-filter><action android:name='go'/></intent-filter>";
    private const string Malformed = "INSTALL_PARSE_FAILED_MANIFEST_MALFORMED";

    [Fact]
    public void Components_inherit_from_the_application_unless_they_say_otherwise()
    {
        var info = Parse(Manifest(
            """
            <activity android:name="One"/>
            <activity android:name=".Two" android:process="x.y" android:taskAffinity="" android:permission=""
                android:allowTaskReparenting="false" android:theme="@android:style/Theme.Material"/>
            """,
            """
            android:process=":p" android:taskAffinity=":t" android:permission="p.P" android:allowTaskReparenting="true"
            android:theme="@android:style/Theme.Translucent"
            """)).Info;

        Assert.Equal(
            [("a.b.One", "a.b:p", "a.b:t", "p.P", true, true), ("a.b.Two", "x.y", null, null, false, false)],
            info.Activities.Select(a =>
                (a.Name.ClassName, a.ProcessName, a.TaskAffinity, a.Permission, a.AllowTaskReparenting, a.Translucent)));
    }

    [Fact]
    public void An_alias_launches_as_its_target_but_has_its_own_filters_and_permission()
    {
        var alias = Parse(Manifest(
            $"""
            <activity android:name=".Main" android:launchMode="singleInstancePerTask" android:enabled="false"/>
            <activity-alias android:name=".Icon" android:targetActivity=".Main">{Filter}</activity-alias>
            """,
            "android:permission='p.P'")).Info.Activities[1];

        Assert.Equal(("a.b.Main", LaunchMode.SingleInstancePerTask), (alias.TargetActivity, alias.LaunchMode));
        Assert.Equal((true, true, null, 2), (alias.Enabled, alias.Exported, alias.Permission, alias.Line));
    }

    [Theory]
    [InlineData("<activity android:name='.A'/>", 29, false)]
    [InlineData($"<activity android:name='.A'>{Filter}</activity>", 29, true)]
    [InlineData($"<receiver android:name='.A' android:exported='false'>{Filter}</receiver>", 29, false)]
    [InlineData("<receiver android:name='.A'><intent-filter/></receiver>", 29, false)]
    [InlineData("<service android:name='.A'><intent-filter/></service>", 29, true)]
    [InlineData("<provider android:name='.A' android:authorities='a'/>", 16, true)]
    [InlineData($"<provider android:name='.A' android:authorities='a'>{Filter}</provider>", 17, false)]
    public void Exported_follows_the_kept_filters_and_for_providers_the_target(string component, int target, bool exported)
    {
        var info = Parse(Manifest(component, top: $"<uses-sdk android:targetSdkVersion='{target}'/>")).Info;
        Assert.Equal(exported, info.Components.Single().Exported);
    }

    [Fact]
    public void Data_elements_pool_and_a_port_needs_its_host()
    {
        var filter = Parse(Manifest("""
            <activity android:name=".A"><intent-filter android:priority="999"><action android:name="go"/>
            <data android:scheme="https" android:host="links.example" android:port="8443" android:pathPattern=".*\\.pdf"/>
            <data android:scheme="https" android:port="1" android:pathSuffix=".png" android:mimeType="image/*"/>
            <data android:host="user" android:pathAdvancedPattern="/[0-9]+" android:sspPrefix="\u0041\@"/>
            </intent-filter></activity>
            """)).Info.Activities[0].Filters.Single();

        Assert.Equal(("https", "image/*", 999), (filter.Schemes.Single(), filter.Types.Single(), filter.Priority));
        Assert.Equal<FilterAuthority>([new("links.example", 8443), new("user")], filter.Authorities);
        Assert.Equal<DataPattern>(
            [new(PatternKind.SimpleGlob, @".*\.pdf"), new(PatternKind.Suffix, ".png"), new(PatternKind.AdvancedGlob, "/[0-9]+")],
            filter.Paths);
        Assert.Equal(new DataPattern(PatternKind.Prefix, "A@"), filter.SchemeSpecificParts.Single());
        Assert.Equal([2, 3, 4], filter.DataElements.Select(data => data.Line));
    }

    [Fact]
    public void A_provider_has_read_write_and_path_permissions()
    {
        var provider = Parse(Manifest("""
            <provider android:name=".P" android:authorities="${applicationId}.one;two" android:permission="p.All"
                android:writePermission="p.Write">
              <grant-uri-permission android:path="/a" android:pathPrefix="/shared"/>
              <path-permission android:path="/secret" android:readPermission="p.Secret"/>
              <path-permission android:path="/unguarded"/>
            </provider>
            """)).Info.Providers.Single();

        Assert.Equal<string>(["a.b.one", "two"], provider.Authorities);
        Assert.Equal(
            ("p.All", "p.Write", true), (provider.ReadPermission, provider.WritePermission, provider.GrantUriPermissions));
        Assert.Equal(new DataPattern(PatternKind.Prefix, "/shared"), provider.GrantablePaths.Single());
        Assert.Equal(
            new PathPermission(new(PatternKind.Literal, "/secret"), "p.Secret", null), provider.PathPermissions.Single());
    }

    [Fact]
    public void Permissions_are_those_of_an_API_29_device()
    {
        var info = Parse(Manifest("", top: """
            <permission android:name=".OLD" android:protectionLevel="signatureOrSystem"/>
            <permission android:name="p.DEV" android:protectionLevel="signature|development"/>
            <uses-permission android:name="p.Gone" android:maxSdkVersion="28"/>
            <uses-permission android:name="p.Kept" android:maxSdkVersion="29"/>
            <uses-permission-sdk-23 android:name="p.Kept"/>
            <uses-permission-sdk-23 android:name="android.permission.ACCESS_FINE_LOCATION"/>
            <protected-broadcast android:name="a.b.PING"/>
            """)).Info;

        Assert.Equal<PermissionInfo>(
            [
                new("a.b.OLD", ProtectionLevel.Signature) { Flags = ProtectionFlags.Privileged },
                new("p.DEV", ProtectionLevel.Signature) { Flags = ProtectionFlags.Development },
            ],
            info.Permissions);
        Assert.Equal<string>(
            ["p.Kept", "android.permission.ACCESS_FINE_LOCATION", "android.permission.ACCESS_COARSE_LOCATION"],
            info.UsesPermissions);
        Assert.Equal("a.b.PING", info.ProtectedBroadcasts.Single());
    }

    [Theory]
    [InlineData("<activity/>", "<activity> does not specify android:name")]
    [InlineData("<service android:name='.S' android:process='remote'/>", "must have at least one '.' separator")]
    [InlineData("<service android:name='.S' android:process=':'/>", "must be at least two characters")]
    [InlineData("<activity android:name='.A' android:taskAffinity=':1st'/>", "bad character '1'")]
    [InlineData("<activity android:name='.A' android:launchMode='singletask'/>", "one of standard, singleTop, singleTask")]
    [InlineData("<activity android:name='.A' android:configChanges='locale|colour'/>", "made of")]
    [InlineData("<activity android:name='.A' android:enabled='yes'/>", "must be true or false")]
    [InlineData("<activity-alias android:name='.A' android:targetActivity='.B'/>", "target activity a.b.B not found")]
    [InlineData("<provider android:name='.P'/>", "does not include authorities")]
    [InlineData("<service android:name='.S'><intent-filter><action/></intent-filter></service>", "No value supplied")]
    [InlineData("<service android:name='.S'><intent-filter><data android:mimeType='a/'/></intent-filter></service>", "MimeType")]
    [InlineData(
        "<service android:name='.S'><intent-filter><data android:pathAdvancedPattern='[a'/></intent-filter></service>",
        "not a valid pattern")]
    public void A_malformed_component_is_refused_with_its_line(string component, string cause)
    {
        var error = Refused(() => Parse(Manifest("\n" + component)));
        Assert.Equal(Malformed, error.Code);
        Assert.Contains("line 2: ", error.Detail);
        Assert.Contains(cause, error.Detail);
    }

    [Theory]
    [InlineData("<manifest package='nodot'><application/></manifest>", "INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME", "separator")]
    [InlineData("<manifest package='..'><application/></manifest>", "INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME", "filename")]
    [InlineData("<manifest><application/></manifest>", "INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME", "--package")]
    [InlineData(
        $"<manifest {Namespaces} package='a.b' android:sharedUserId='x'/>", "INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID", "x")]
    [InlineData("<manifest package='a.b'/>", "INSTALL_PARSE_FAILED_MANIFEST_EMPTY", "<application>")]
    [InlineData("<resources/>", Malformed, "No <manifest> tag")]
    [InlineData("\n\n<manifest package='a.b'>\n<a></manifest>", "INSTALL_PARSE_FAILED_UNEXPECTED_EXCEPTION", "Line 4")]
    public void A_bad_manifest_gets_Androids_code(string manifest, string code, string cause)
    {
        var error = Refused(() => Parse(manifest));
        Assert.Equal($"{code}: {error.Detail}", error.Message);
        Assert.Contains(cause, error.Detail);
    }

    [Theory]
    [InlineData("", "<activity android:name='.A'/>", 29, null)]
    [InlineData("", "<service android:name='.S'/>", 29, "--target-sdk")]
    [InlineData("<uses-sdk android:minSdkVersion='21'/>", "<service android:name='.S'/>", 21, null)]
    [InlineData("<uses-sdk android:minSdkVersion='33' android:targetSdkVersion='35'/>", "", 35, "minSdk is 33")]
    [InlineData("<uses-sdk android:targetSdkVersion='31'/>", $"<service android:name='.S'>{Filter}</service>", 31, "Android 12")]
    public void API_levels_warn_only_when_they_matter(string sdk, string component, int target, string? warning)
    {
        var parsed = Parse(Manifest(component, top: sdk));
        Assert.Equal(target, parsed.Info.TargetSdk);
        if (warning is null)
            Assert.Empty(parsed.Warnings);
        else
            Assert.Contains(warning, parsed.Warnings.Single());
    }

    [Fact]
    public void A_class_declared_twice_has_the_last_attributes_and_all_the_filters()
    {
        var parsed = Parse(Manifest(
            $"<activity android:name='.A'>{Filter}</activity>"
            + $"<activity android:name='A' android:noHistory='true'>{Filter}</activity>"));

        Assert.Equal((true, 2), (parsed.Info.Activities.Single().NoHistory, parsed.Info.Activities[0].Filters.Length));
        Assert.Contains("a.b.A is declared again", parsed.Warnings.Single());
    }
}
