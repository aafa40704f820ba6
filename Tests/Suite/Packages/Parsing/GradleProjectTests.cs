using static AndroidActors.Tests.Packages.Parsing.Sample;

namespace AndroidActors.Tests.Packages.Parsing;

public sealed class GradleProjectTests : IDisposable
{
    private const string MainManifest = "app/src/main/AndroidManifest.xml";

    private readonly Sample _project = new();

    public GradleProjectTests()
    {
        _project.Write("settings.gradle", "include ':app'");
        _project.Write(MainManifest, Manifest(
            """<activity android:name=".Main"/><provider android:name=".P" android:authorities="${key}"/>""", root: ""));
    }

    public void Dispose() => _project.Dispose();

    [Theory]
    [InlineData(".")]
    [InlineData("app")]
    [InlineData(MainManifest)]
    public void Classes_are_relative_to_the_namespace_and_the_app_is_named_by_its_id(string path)
    {
        _project.Write("lib/build.gradle", "plugins { id 'com.android.library' }");
        _project.Write("lib/src/main/AndroidManifest.xml", "<manifest/>");
        _project.Write("app/build.gradle", """
            plugins { id 'com.android.application' }
            android {
                namespace 'org.code' // it's not "the id"
                /* defaultConfig { applicationId "commented.out" } */
                defaultConfig {
                    applicationId "com.shop"
                    testApplicationId "com.shop.test"
                    minSdkVersion 21; targetSdkVersion 34
                    versionCode 7
                    manifestPlaceholders = [other: 'x',
                                            key: "${applicationId}.files"]
                }
                buildTypes { debug { applicationIdSuffix ".debug"; manifestPlaceholders.key = "debug" } }
            }
            """);

        var (info, warnings) = _project.Read(path);

        Assert.Equal(
            ("com.shop/org.code.Main", 21, 34, 7),
            (info.Activities[0].Name.Flatten(), info.MinSdk, info.TargetSdk, info.VersionCode));
        Assert.Equal("com.shop.files", info.Providers[0].Authorities.Single());
        Assert.Contains("library manifests are not merged", warnings.Single());
    }

    [Theory]
    [InlineData("targetSdk = 31")]
    [InlineData("targetSdkVersion(31)")]
    [InlineData("targetSdk { version = release(31) }")]
    [InlineData("targetSdk = libs.versions.target.sdk.get().toInt()")]
    [InlineData("targetSdk Integer.parseInt(libs.versions.target.sdk.get())")]
    [InlineData("targetSdkVersion project.properties.fromProperties.toInteger()")]
    [InlineData("targetSdk = (findProperty(\"fromProperties\") as String).toInt()")]
    [InlineData("targetSdk = providers.gradleProperty(\"fromProperties\").get().toInt()")]
    [InlineData("targetSdkVersion rootProject.ext.fromRoot")]
    [InlineData("targetSdk = rootProject.extra[\"fromRoot\"] as Int")]
    [InlineData("targetSdk versions.target")]
    [InlineData("val delegated: Int by rootProject.extra\ntargetSdk = delegated")]
    [InlineData("def level = 3 * 10\ntargetSdk level + 1")]
    [InlineData("targetSdk = Config.TARGET")]
    [InlineData("targetSdk = System.getenv(\"SDK\")?.toInt()\n ?: 31")]
    public void A_target_is_found_wherever_it_is_literal(string statement)
    {
        _project.Write("gradle.properties", "# levels\nfromProperties = 31\n");
        _project.Write("gradle/libs.versions.toml", "[versions]\ntarget-sdk = \"31\" # now\n[plugins]\ntarget-sdk = \"1\"");
        _project.Write("build.gradle", "buildscript { ext { fromRoot = 31 } }\napply from: \"$rootDir/shared.gradle.kts\"");
        _project.Write("shared.gradle.kts", "val delegated by extra(31)\next.versions = [min: 1, 'target': 31]");
        _project.Write("buildSrc/src/main/kotlin/Config.kt", "object Config {\n    const val TARGET: Int = 31\n}");
        WriteDefaults(statement);

        Assert.Equal(31, _project.Read().Info.TargetSdk);
    }

    [Theory]
    [InlineData("manifestPlaceholders[\"key\"] = \"v.w\"")]
    [InlineData("manifestPlaceholders.key = 'v' + '.w'")]
    [InlineData("manifestPlaceholders += mapOf(\n\"a\" to f(1, 2),\n\"key\" to \"v.w\",\n)")]
    [InlineData("manifestPlaceholders.put(\"key\", \"v.w\")")]
    [InlineData("manifestPlaceholders.putAll(mapOf(\"key\" to \"v.w\"))")]
    [InlineData("addManifestPlaceholders(['key': 'v.w'])")]
    [InlineData("manifestPlaceholders key: 'v.w'")]
    [InlineData("val v = \"v\"\nmanifestPlaceholders[\"key\"] = \"$v.w\"")]
    [InlineData("manifestPlaceholders.key = '@string/made'\nresValue 'string', 'made', 'v.w'")]
    public void Placeholders_are_found_in_each_spelling(string statement)
    {
        WriteDefaults(statement);
        Assert.Equal("v.w", _project.Read().Info.Providers[0].Authorities.Single());
    }

    [Fact]
    public void What_is_computed_or_conditional_is_never_taken_in_silence()
    {
        WriteDefaults("""
            applicationId = idFor("shop")
            targetSdk = if (beta) 35 else 34
            manifestPlaceholders["key"] = "plain"
            if (beta) { manifestPlaceholders["key"] = "beta" }
            """);

        var (info, warnings) = _project.Read();

        Assert.Equal(("org.code", 29, "plain"), (info.Name, info.TargetSdk, info.Providers[0].Authorities.Single()));
        Assert.Contains(warnings, warning => warning.Contains("applicationId is not literal") && warning.Contains("--package"));
        Assert.Contains(warnings, warning => warning.Contains("--target-sdk"));
        Assert.Contains(warnings, warning => warning.Contains("under a condition, and plain is assumed"));
    }

    [Fact]
    public void Options_win_over_the_build_script()
    {
        WriteDefaults("applicationId = \"com.shop\"\ntargetSdk = 34\nmanifestPlaceholders[\"key\"] = \"built\"");
        var placeholders = ImmutableDictionary<string, string>.Empty.Add("key", "given");

        var info = _project.Read(".", new() { PackageName = "c.d", TargetSdk = 27, Placeholders = placeholders }).Info;

        Assert.Equal(
            ("c.d/org.code.Main", 27, "given"),
            (info.Activities[0].Name.Flatten(), info.TargetSdk, info.Providers[0].Authorities[0]));
    }

    [Fact]
    public void What_only_flavors_set_comes_from_the_default_flavor_with_a_warning()
    {
        _project.Write("app/build.gradle.kts", """
            android {
                productFlavors {
                    create("paid") { applicationId = "com.paid" }
                    create("free") { applicationId = "com.free"; isDefault = true }
                }
            }
            """);

        var (info, warnings) = _project.Read();

        Assert.Equal("com.free", info.Name);
        Assert.Contains(warnings, warning => warning.Contains("is taken from free"));
    }

    [Fact]
    public void Resources_come_from_the_module_and_then_its_libraries()
    {
        _project.Write("app/build.gradle", "android.namespace = 'a.b'\ndependencies { implementation(projects.core.uiKit) }");
        _project.Write("core/ui-kit/build.gradle", "dependencies { api project(path: ':base') }");
        _project.Write("app/src/main/res/values/strings.xml", """
            <!DOCTYPE resources [<!ENTITY name "Shop">]>
            <resources><string name="label">&name;\'s   <b>app</b></string></resources>
            """);
        _project.Values("base/src/main/res/values", """
            <string name="label">Library</string><style name="Sheet" parent="Theme.AppCompat.Light.Dialog"/>
            """);
        _project.Write(MainManifest, Manifest(
            "<activity android:name='.A' android:theme='@style/Sheet'/>", "android:label='@string/label'"));

        var info = _project.Read().Info;

        Assert.Equal(("Shop's app", true), (info.Label, info.Activities[0].Translucent));
    }

    [Theory]
    [InlineData(1, "org.code.debug", "reading the merged manifest")]
    [InlineData(-1, "org.code", "is older than its sources")]
    public void A_merged_manifest_is_preferred_while_it_is_current(int days, string package, string note)
    {
        WriteDefaults("");
        var merged = _project.Write(
            "app/build/intermediates/merged_manifests/debug/processDebugManifest/AndroidManifest.xml",
            Manifest("<activity android:name='lib.Screen'/>", root: "package='org.code.debug'"));
        File.SetLastWriteTimeUtc(merged, DateTime.UtcNow.AddDays(days));

        var (info, warnings) = _project.Read();

        Assert.Equal(package, info.Name);
        Assert.Contains(note, warnings[0]);
    }

    [Fact]
    public void Several_apps_need_a_choice()
    {
        foreach (var module in new[] { "phone", "wear" })
        {
            _project.Write($"{module}/build.gradle", $"android {{ defaultConfig {{ applicationId 'com.{module}' }} }}");
            _project.Write(
                $"{module}/src/main/AndroidManifest.xml", Manifest($"<activity android:name='app.{module}'/>", root: ""));
        }

        Assert.Contains("several app modules (phone, wear)", Refused(() => _project.Read()).Detail);
        Assert.Equal("app.wear", _project.Read(".", new() { PackageName = "com.wear" }).Info.Activities[0].Name.ClassName);
    }

    private void WriteDefaults(string statements) =>
        _project.Write("app/build.gradle.kts", $"android {{\nnamespace = \"org.code\"\ndefaultConfig {{\n{statements}\n}}\n}}");
}
