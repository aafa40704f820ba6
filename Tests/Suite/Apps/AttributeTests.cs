using System.Text.Json;
using AndroidActors.Actors.App;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Tests.Cluster;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Apps;

public sealed class AttributeTests
{
    [Fact]
    public void Attributes_give_what_the_same_manifest_gives()
    {
        var declared = AppPackage.FromTypes(
            "a.b", typeof(App), typeof(Main), typeof(Link), typeof(Worker), typeof(Listener), typeof(Store));
        var written = TestDevice.App(
            $"""
            <activity android:name=".Main">{TestDevice.Icon}</activity>
            <activity android:name="x.y.Deep" android:launchMode="singleTask" android:taskAffinity="" android:exported="false"
                android:configChanges="orientation|screenSize" android:screenOrientation="portrait" android:noHistory="true"
                android:theme="@android:style/Theme.Translucent" android:permission="" android:enabled="false">
              <intent-filter android:priority="3">
                <action android:name="android.intent.action.VIEW"/><category android:name="android.intent.category.DEFAULT"/>
                <data android:scheme="https"/><data android:host="example.com" android:port="8443"/>
                <data android:pathPrefix="/n"/>
              </intent-filter>
            </activity>
            <service android:name=".Worker" android:process=":remote" android:stopWithTask="true"/>
            <receiver android:name=".Listener"><intent-filter><action android:name="a.PING"/></intent-filter></receiver>
            <provider android:name=".Store" android:authorities="a.one;a.two" android:readPermission="a.READ"/>
            """,
            before: """
                <permission android:name="a.READ" android:protectionLevel="dangerous"/>
                <uses-permission android:name="android.permission.ACCESS_FINE_LOCATION"/>
                """,
            application: """android:name=".App" android:label="Mine" android:permission="a.ALL" """);

        Assert.Equal(Samples.Spell(WithoutLines(written.Info)), Samples.Spell(declared.Info with { Code = [] }));
        Assert.Equal(6, declared.Info.Code.Count);
        Assert.Empty(declared.Warnings);
        Assert.Equal(new ComponentName("a.b", "x.y.Deep"), declared.ComponentOf<Link>());
    }

    [Fact]
    public async Task A_declared_app_runs_its_classes()
    {
        await using var device = await TestDevice.StartAsync(AppPackage.FromTypes("a.b", typeof(Main), typeof(Second)));

        Assert.Equal("a.b/.Second", await device.ShAsync("tap a.b; app click next; app screen"));
        var undeclared = await Assert.ThrowsAsync<ArgumentException>(
            () => device.InAppAsync("a.b", context => Task.FromResult(context.IntentFor<Link>())));
        Assert.Contains("Link is no component of a.b", undeclared.Message);
    }

    [Theory]
    [InlineData("Bare lacks the attribute [Activity]", typeof(Bare))]
    [InlineData("is no Application, Activity,", typeof(JsonDocument))]
    [InlineData("WrongBase does not derive from Service", typeof(WrongBase))]
    [InlineData("Unfinished is abstract", typeof(Unfinished))]
    [InlineData("Twice is declared as more than one kind", typeof(Twice))]
    [InlineData("both have [Application]", typeof(App), typeof(OtherApp))]
    [InlineData("would both be called a.b.Main", typeof(Main), typeof(Namesake))]
    [InlineData("BadProcess: Invalid process name remote", typeof(BadProcess))]
    [InlineData("NoAuthority: <provider> does not include authorities", typeof(NoAuthority))]
    [InlineData("BadType: android.content.IntentFilter$MalformedMimeTypeException: text", typeof(BadType))]
    public void A_mistake_names_its_class(string message, params Type[] types) =>
        Assert.Contains(message, Assert.Throws<DeviceException>(() => AppPackage.FromTypes("a.b", types)).Message);

    [Fact]
    public void A_package_needs_a_name()
    {
        Assert.Contains("must have at least one '.'", Assert.Throws<DeviceException>(() => AppPackage.FromTypes("ab")).Message);
        Assert.Contains("It needs [assembly: AndroidPackage(",
            Assert.Throws<DeviceException>(() => AppPackage.FromAssembly(typeof(JsonDocument).Assembly)).Message);
    }

    [Fact]
    public void Code_must_be_of_the_kind_that_the_manifest_declares()
    {
        var app = TestDevice.App(
            """<activity android:name=".A"/><activity-alias android:name=".B" android:targetActivity=".A"/>""");

        Assert.Contains("does not derive from Activity",
            Assert.Throws<ArgumentException>(() => app.WithCode<Worker>(".A")).Message);
        Assert.Contains("a.b.B is an alias", Assert.Throws<ArgumentException>(() => app.WithCode<Main>(".B")).Message);
    }

    private static PackageInfo WithoutLines(PackageInfo package) => package with
    {
        Activities = WithoutLines(package.Activities),
        Services = WithoutLines(package.Services),
        Receivers = WithoutLines(package.Receivers),
        Providers = WithoutLines(package.Providers),
    };

    private static ImmutableArray<T> WithoutLines<T>(ImmutableArray<T> components) where T : ComponentInfo =>
    [
        .. components.Select(component => (T)((ComponentInfo)component with
        {
            Line = 0,
            Filters =
            [
                .. component.Filters.Select(filter =>
                    filter with { Line = 0, DataElements = [.. filter.DataElements.Select(data => data with { Line = 0 })] }),
            ],
        })),
    ];

    [Application(Label = "Mine", Permission = "a.ALL")]
    [DefinesPermission("a.READ", ProtectionLevel = ProtectionLevel.Dangerous)]
    private sealed class App : Application;

    [Application]
    private sealed class OtherApp : Application;

    [Activity(MainLauncher = true), UsesPermission("android.permission.ACCESS_FINE_LOCATION")]
    private sealed class Main : Activity
    {
        protected internal override async Task<bool> OnClickAsync(string target)
        {
            await StartActivityAsync(IntentFor<Second>());
            return true;
        }
    }

    [Activity]
    private sealed class Second : Activity
    {
        protected internal override Task<string> OnDrawAsync() => Task.FromResult($"{ComponentName}");
    }

    [Activity(
        Name = "x.y.Deep", LaunchMode = LaunchMode.SingleTask, TaskAffinity = "", Exported = false, NoHistory = true,
        ConfigChanges = ConfigChanges.Orientation | ConfigChanges.ScreenSize, ScreenOrientation = ScreenOrientation.Portrait,
        Translucent = true, Permission = "", Enabled = false)]
    [IntentFilter(
        Intent.ActionView, Categories = [Intent.CategoryDefault], Schemes = ["https"], Hosts = ["example.com:8443"],
        PathPrefixes = ["/n"], Priority = 3)]
    private sealed class Link : Activity;

    [Service(Process = ":remote", StopWithTask = true)]
    private sealed class Worker : Service;

    [BroadcastReceiver, IntentFilter("a.PING")]
    private sealed class Listener : BroadcastReceiver
    {
        protected internal override Task OnReceiveAsync(Context context, Intent intent) => Task.CompletedTask;
    }

    [ContentProvider("a.one", "a.two", ReadPermission = "a.READ")]
    private sealed class Store : ContentProvider;

    private sealed class Bare : Activity;

    [Service]
    private sealed class WrongBase : Activity;

    [Activity]
    private abstract class Unfinished : Activity;

    [Activity, Service]
    private sealed class Twice : Activity;

    [Activity(Name = ".Main")]
    private sealed class Namesake : Activity;

    [Service(Process = "remote")]
    private sealed class BadProcess : Service;

    [ContentProvider]
    private sealed class NoAuthority : ContentProvider;

    [Activity, IntentFilter("a.SEND", MimeTypes = ["text"])]
    private sealed class BadType : Activity;
}
