using System.Reflection;
using AndroidActors.Actors.App;
using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Device.Apps;

/// <summary>Reads the app that an assembly declares, by attributes or by an embedded manifest.</summary>
internal sealed class AssemblyApp(Assembly assembly)
{
    private const string ManifestName = "AndroidManifest.xml";

    private readonly AndroidPackageAttribute? _package = assembly.GetCustomAttribute<AndroidPackageAttribute>();
    private readonly string[] _manifests = Array.FindAll(
        assembly.GetManifestResourceNames(), name => name.EndsWith(ManifestName, StringComparison.Ordinal));

    public bool IsApp => _package is not null || _manifests.Length > 0;

    /// <summary>The classes that have <see cref="ReplacesAttribute"/>.</summary>
    public IEnumerable<(ComponentName Target, Type Class)> Replacements =>
        from type in Types
        from replaces in type.GetCustomAttributes<ReplacesAttribute>(inherit: false)
        select (ComponentName.Unflatten(replaces.Component ?? "") ?? throw new InstallException(
            InstallCodes.ManifestMalformed, $"[Replaces] of {type} takes package/class, not '{replaces.Component}'"), type);

    private string Name => assembly.GetName().Name!;

    private Type[] Types
    {
        get
        {
            try
            {
                return field ??= assembly.GetTypes();
            }
            catch (ReflectionTypeLoadException broken)
            {
                var causes = broken.LoaderExceptions.Select(cause => cause?.Message.Trim()).Distinct();
                throw new InstallException(
                    "INSTALL_FAILED_MISSING_SHARED_LIBRARY",
                    $"The classes of {Name} cannot be loaded. {string.Join(' ', causes)}");
            }
        }
    }

    public ParsedPackage Read() => (_manifests, _package) switch
    {
        ([], { } package) => ReadAttributes(package),
        ([], null) => throw new InstallException(InstallCodes.BadPackageName,
            $"{Name} is no app. It needs [assembly: AndroidPackage(\"com.example.app\")] or an embedded {ManifestName}"),
        ([var manifest], null) => ReadManifest(manifest),
        ([var manifest], _) => throw Both(manifest, "[AndroidPackage]"),
        _ => throw new InstallException(
            InstallCodes.ManifestMalformed, $"{Name} embeds more than one manifest: {string.Join(", ", _manifests)}"),
    };

    private ParsedPackage ReadAttributes(AndroidPackageAttribute package)
    {
        var manifest = new AttributeManifest(package, Name);
        manifest.AddPermissions(assembly.GetCustomAttributesData(), Name);
        foreach (var type in Types)
        {
            if (HasManifestAttribute(type))
                manifest.Add(type);
            else if (IsForgotten(type) is { } kind)
                manifest.Warn($"{type} lacks the attribute [{kind.Base.Name}], so it is no part of {package.Name}");
        }
        return manifest.Parse();
    }

    /// <summary>A base class needs no declaration, and neither does a receiver that is registered at run time.</summary>
    private ComponentClass? IsForgotten(Type type) =>
        ComponentClass.OfClass(type) is { } kind && kind.Base != typeof(BroadcastReceiver) && kind.Fault(type) is null
        && !type.IsDefined(typeof(ReplacesAttribute), inherit: false) && !Array.Exists(Types, other => other.IsSubclassOf(type))
            ? kind
            : null;

    private static bool HasManifestAttribute(Type type) => AttributeManifest.IsDeclared(type)
        || type.IsDefined(typeof(IntentFilterAttribute), inherit: false)
        || type.IsDefined(typeof(UsesPermissionAttribute), inherit: false)
        || type.IsDefined(typeof(DefinesPermissionAttribute), inherit: false);

    /// <summary>A class of the manifest gets the C# class of its full name, or else the only one of its last name.</summary>
    private ParsedPackage ReadManifest(string resource)
    {
        if (Array.Find(Types, HasManifestAttribute) is { } declared)
            throw Both(resource, $"attributes on {declared}");
        if (assembly.IsDefined(typeof(UsesPermissionAttribute)) || assembly.IsDefined(typeof(DefinesPermissionAttribute)))
            throw Both(resource, "a permission as an attribute");
        using var stream = assembly.GetManifestResourceStream(resource)!;
        var (info, warnings) = PackageParser.ParseStream(stream, resource, new ParseOptions());
        var candidates = Types.Where(type => ComponentClass.OfClass(type) is not null).ToLookup(type => type.Name);
        foreach (var (name, kind) in ComponentClass.DeclaredBy(info))
        {
            var namesakes = candidates[name[(name.LastIndexOfAny(['.', '$']) + 1)..]].ToList();
            var exact = namesakes.Find(type => type.FullName == name.Replace('$', '+'));
            if (exact is null && namesakes.Count > 1)
                throw new InstallException(InstallCodes.ManifestMalformed, $"{name} could be {string.Join(" or ", namesakes)}");
            if ((exact ?? namesakes.FirstOrDefault()) is not { } found)
                warnings = warnings.Add($"{Name} has no {kind.Base.Name} class for {name}, which runs as a stand-in");
            else if (kind.Fault(found) is { } fault)
                throw new InstallException(InstallCodes.ManifestMalformed, $"<{kind.Element}> {name}: {fault}");
            else
                info = info with { Code = info.Code.SetItem(name, found.AssemblyQualifiedName!) };
        }
        return new ParsedPackage(info, warnings);
    }

    private InstallException Both(string manifest, string other) => new(
        InstallCodes.ManifestMalformed, $"{Name} has both {manifest} and {other}. Declare the app in one way only");
}
