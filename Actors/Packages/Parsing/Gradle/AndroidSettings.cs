using AndroidActors.Actors.Packages.Parsing.Manifests;

namespace AndroidActors.Actors.Packages.Parsing.Gradle;

/// <summary>A module's <c>android</c> block: its defaultConfig, and the placeholders and values of its release type.</summary>
internal sealed class AndroidSettings(GradleModule module, WarningList warnings)
{
    private const string Defaults = "android.defaultConfig.", Release = "android.buildTypes.release.";
    private const string Flavors = "android.productFlavors.";

    private readonly GradleValues _values = module.Values;
    private readonly Dictionary<string, string?> _placeholders = [];

    public GradleModule Module => module;

    /// <summary>The settings that the user has not given. Only of those is there anything to warn.</summary>
    public BuildSettings Build(ParseOptions options) => new()
    {
        Namespace = Literal("android.namespace", "class names may be wrong: add a package attribute to the manifest"),
        ApplicationId = options.PackageName ?? ApplicationId(),
        MinSdk = Number("minSdk", "minSdkVersion", "minSdk.version"),
        TargetSdk = options.TargetSdk ?? Number("targetSdk", "targetSdkVersion", "targetSdk.version"),
        VersionCode = Number("versionCode"),
        VersionName = _values[Defaults + "versionName"],
    };

    public string? Placeholder(string key)
    {
        if (_placeholders.TryGetValue(key, out var known))
            return known;
        var (name, remedy) = ("manifestPlaceholders." + key, $"--placeholder {key}=VALUE");
        var scope = Array.Find([Release, Defaults], scope => _values[scope + name] is not null);
        if (scope == Defaults && _values.IsAssigned(Release + name))
            warnings.Add($"{module.Script}: {Release}{name} is not literal, so defaultConfig's counts; give it with {remedy}");
        return _placeholders[key] = scope is not null
            ? Literal(scope + name, "give it with " + remedy)
            : FromVariant(name, remedy) ?? FromFlutter(key);
    }

    /// <summary>What <c>resValue</c> gives a reference such as <c>@string/name</c>.</summary>
    public string? ResValue(string reference) => _values[Release + reference] ?? _values[Defaults + reference];

    /// <summary>The paths that the main source set gives under a name such as <c>res.srcDir</c>.</summary>
    public static IEnumerable<string> SourcePaths(GradleModule module, string name) => module.Values.Names
        .Where(key => key.StartsWith("android.sourceSets.main." + name, StringComparison.Ordinal))
        .Select(key => module.Values[key])
        .Where(path => path is not null && !path.Contains('\0'))
        .Select(path => Path.Combine(module.Folder, path!));

    private string? ApplicationId()
    {
        var id = _values.IsAssigned(Defaults + "applicationId")
            ? Literal(Defaults + "applicationId", "give it with --package")
            : FromVariant("applicationId", "--package NAME");
        var suffix = _values[Defaults + "applicationIdSuffix"] + _values[Release + "applicationIdSuffix"];
        if (suffix.Length > 0)
            warnings.Add($"{module.Script}: applicationIdSuffix {suffix} is not applied; give the whole name with --package");
        return id;
    }

    /// <summary>Flutter's plugin fills in this placeholder of its manifest template.</summary>
    private string? FromFlutter(string key) =>
        key == "applicationName" && _values.IsAssigned("flutter.source") ? "android.app.Application" : null;

    /// <summary>The <c>android</c> block of the settings script has the API levels for modules that give none.</summary>
    private int? Number(params string[] spellings)
    {
        var name = spellings.Select(spelling => Defaults + spelling)
            .Concat(spellings.Select(spelling => "android." + spelling))
            .FirstOrDefault(_values.IsAssigned);
        var text = name is null ? null : spellings[0] == "targetSdk" ? Literal(name, "give it with --target-sdk") : _values[name];
        return GradleExpression.NumberOf(text) is <= int.MaxValue and var number ? (int)number : null;
    }

    private string? Literal(string name, string remedy)
    {
        var value = _values[name];
        if (value is null && _values.IsAssigned(name))
            warnings.Add($"{module.Script}: {name} is not literal; {remedy}");
        else if (_values.IsConditional(name))
            warnings.Add($"{module.Script}: {name} is also set under a condition, and {value} is assumed; {remedy}");
        return value;
    }

    /// <summary>What only variants set comes from the default flavor, or else from the first variant that has it.</summary>
    private string? FromVariant(string name, string remedy)
    {
        var key = _values.Names
            .Where(key => key.StartsWith(Flavors, StringComparison.Ordinal)
                || key.StartsWith("android.buildTypes.", StringComparison.Ordinal))
            .Where(key => key.EndsWith("." + name, StringComparison.Ordinal) && _values[key] is not null)
            .OrderBy(key => _values[key[..^name.Length] + "isDefault"] != "true")
            .FirstOrDefault();
        if (key is null)
            return null;
        warnings.Add(
            $"{module.Script}: {name} depends on the variant, and is taken from {key.Split('.')[2]}; change it with {remedy}");
        return _values[key];
    }
}
