using System.Globalization;
using System.Reflection;
using AndroidActors.Actors.App;
using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Actors.Packages.Parsing.Manifests;
using AndroidActors.Actors.Packages.Parsing.Resources;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Device.Apps;

/// <summary>Turns C# attributes into a manifest's tree, and has the manifest parser read that.</summary>
internal sealed class AttributeManifest(AndroidPackageAttribute package, string source)
{
    private readonly ManifestElement _root = new("manifest", source, 0);
    private readonly List<ManifestElement> _components = [];
    private readonly Dictionary<string, Type> _classes = [];
    private readonly WarningList _warnings = new();
    private (Type Class, ManifestElement Element)? _application;

    public static bool IsDeclared(Type type) => type.IsDefined(typeof(DeclarationAttribute), inherit: false);

    /// <summary>Adds the permissions that an assembly or a class asks for and defines.</summary>
    public void AddPermissions(IEnumerable<CustomAttributeData> attributes, string where)
    {
        foreach (var attribute in attributes)
        {
            var element = attribute.AttributeType == typeof(UsesPermissionAttribute) ? "uses-permission"
                : attribute.AttributeType == typeof(DefinesPermissionAttribute) ? "permission"
                : null;
            if (element is null)
                continue;
            var name = attribute.ConstructorArguments[0].Value as string;
            var added = Copy(attribute, Child(_root, element, where, "name", name));
            if (string.IsNullOrWhiteSpace(name))
                throw added.Malformed("a permission needs a name");
        }
    }

    public void Add(Type type)
    {
        var attributes = type.GetCustomAttributesData();
        var declarations = attributes.Where(attribute => ComponentClass.OfAttribute(attribute.AttributeType) is not null)
            .ToList();
        if (declarations is not [var declaration])
        {
            throw Malformed(declarations.Count > 1 ? $"{type} is declared as more than one kind of component"
                : ComponentClass.OfClass(type) is { } meant ? $"{type} lacks the attribute [{meant.Base.Name}]"
                : $"{type} is no Application, Activity, Service, BroadcastReceiver or ContentProvider");
        }
        var kind = ComponentClass.OfAttribute(declaration.AttributeType)!;
        if (kind.Fault(type) is { } fault)
            throw Malformed($"[{kind.Base.Name}]: {fault}");

        var declared = type.GetCustomAttribute<DeclarationAttribute>(inherit: false)!;
        var element = Copy(declaration, new ManifestElement(kind.Element, $"{type}", 0));
        Name(element, type, declared.Name ?? "." + type.Name);
        AddPermissions(attributes, $"{type}");
        if (declared is ApplicationAttribute)
        {
            _application = _application is not var (first, _) ? (type, element)
                : throw Malformed($"{first} and {type} both have [Application], and an app has only one");
        }
        else
        {
            _components.Add(element);
        }
        if (declared is ContentProviderAttribute provider)
            element.Set("authorities", ResourceValue.Of(string.Join(';', provider.Authorities ?? [])));
        if (declared is ActivityAttribute { Translucent: true })
            element.Set("theme", new ResourceValue(ValueKind.Reference, "@android:style/Theme.Translucent"));
        if (declared is ActivityAttribute { MainLauncher: true })
            AddFilter(element, type, new(Intent.ActionMain) { Categories = [Intent.CategoryLauncher] });
        foreach (var filter in type.GetCustomAttributes<IntentFilterAttribute>(inherit: false))
            AddFilter(declared is ComponentAttribute ? element : throw element.Malformed("an Application has no filters"), type,
                filter);
    }

    public void Warn(string warning) => _warnings.Add(warning);

    public ParsedPackage Parse()
    {
        var application = _application?.Element ?? new ManifestElement("application", source, 0);
        application.Children.AddRange(_components);
        _root.Children.Add(application);
        if (package.SharedUserId is { } sharedUser)
            _root.Set("sharedUserId", ResourceValue.Of(sharedUser));
        var build = new BuildSettings
        {
            ApplicationId = package.Name,
            TargetSdk = package.TargetSdk > 0 ? package.TargetSdk : throw _root.Malformed("TargetSdk must be at least 1"),
            VersionCode = package.VersionCode >= 0 ? package.VersionCode : throw _root.Malformed("VersionCode is negative"),
            VersionName = package.VersionName,
            FromSource = true,
        };
        var info = new ManifestReader(new AttributeReader(new ResourceResolver(null, []), _warnings), build).Read(_root, []);
        var code = _classes.ToImmutableDictionary(entry => entry.Key, entry => entry.Value.AssemblyQualifiedName!);
        return new ParsedPackage(info with { Code = code }, _warnings.ToImmutable());
    }

    private static InstallException Malformed(string cause) => new(InstallCodes.ManifestMalformed, cause);

    /// <summary>Copies the properties that were set, and no others.</summary>
    private static ManifestElement Copy(CustomAttributeData attribute, ManifestElement element)
    {
        foreach (var argument in attribute.NamedArguments)
        {
            if (argument.TypedValue.Value is not { } value)
                continue;
            element.Set(char.ToLowerInvariant(argument.MemberName[0]) + argument.MemberName[1..], value is string text
                ? ResourceValue.Of(text)
                : new ResourceValue(ValueKind.Number, Data: Convert.ToInt32(value, CultureInfo.InvariantCulture)));
        }
        return element;
    }

    private static ManifestElement Child(ManifestElement parent, string name, string where, string attribute, string? value)
    {
        var child = new ManifestElement(name, where, 0);
        child.Set(attribute, ResourceValue.Of(value ?? ""));
        parent.Children.Add(child);
        return child;
    }

    private static void AddFilter(ManifestElement component, Type type, IntentFilterAttribute declared)
    {
        var where = $"[IntentFilter] of {type}";
        var filter = Child(component, "intent-filter", where, "priority",
            declared.Priority.ToString(CultureInfo.InvariantCulture));
        AddAll("action", "name", declared.Actions);
        AddAll("category", "name", declared.Categories);
        AddAll("data", "mimeType", declared.MimeTypes);
        AddAll("data", "scheme", declared.Schemes);
        foreach (var authority in declared.Hosts ?? [])
        {
            var parts = (authority ?? "").Split(':');
            var data = Child(filter, "data", where, "host", parts.Length == 2 ? parts[0] : authority);
            if (parts is [_, var port])
                data.Set("port", ResourceValue.Of(port));
        }
        AddAll("data", "path", declared.Paths);
        AddAll("data", "pathPrefix", declared.PathPrefixes);
        AddAll("data", "pathPattern", declared.PathPatterns);

        void AddAll(string element, string attribute, IReadOnlyList<string>? values)
        {
            foreach (var value in values ?? [])
                Child(filter, element, where, attribute, value);
        }
    }

    private void Name(ManifestElement element, Type type, string name)
    {
        element.Set("name", ResourceValue.Of(name));
        var full = ManifestNames.ClassName(package.Name, name);
        if (!_classes.TryAdd(full, type))
            throw Malformed($"{_classes[full]} and {type} would both be called {full}. Give one of them another Name");
    }
}
