using System.Reflection;
using AndroidActors.Actors.App;
using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Hosting.Device.Apps;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Device;

/// <summary>An app that is ready to install. Its components run as stand-ins, except those that were given a C# class.</summary>
public sealed class AppPackage
{
    private AppPackage(PackageInfo info, ImmutableArray<string> warnings) => (Info, Warnings) = (info, warnings);

    /// <summary>The package's name.</summary>
    public string Name => Info.Name;

    /// <summary>What could not be read exactly, and how to supply it.</summary>
    public ImmutableArray<string> Warnings { get; }

    internal PackageInfo Info { get; }

    /// <summary>Reads an APK, a manifest, or a module or project folder.</summary>
    /// <exception cref="DeviceException">It is no app. The message has Android's code and the cause.</exception>
    public static AppPackage FromFile(string path) => FromFile(path, new ParseOptions());

    /// <summary>Reads the text of an AndroidManifest.xml.</summary>
    /// <exception cref="DeviceException">It is no manifest. The message has Android's code and the cause.</exception>
    public static AppPackage FromManifest(string xml) => Parse(() => PackageParser.ParseText(xml, new ParseOptions()));

    /// <summary>
    /// Reads the app that an assembly declares: by <see cref="AndroidPackageAttribute"/> and the attributes of its classes, or
    /// by an embedded AndroidManifest.xml.
    /// </summary>
    /// <exception cref="DeviceException">It is no app, or a declaration is wrong.</exception>
    public static AppPackage FromAssembly(Assembly assembly)
    {
        ArgumentNullException.ThrowIfNull(assembly);
        return Parse(new AssemblyApp(assembly).Read);
    }

    /// <summary>Makes an app of these classes, by their attributes. It targets API 29.</summary>
    /// <exception cref="DeviceException">The name is no package name, or a declaration is wrong.</exception>
    public static AppPackage FromTypes(string package, params Type[] types)
    {
        ArgumentNullException.ThrowIfNull(package);
        ArgumentNullException.ThrowIfNull(types);
        return Parse(() =>
        {
            var manifest = new AttributeManifest(new AndroidPackageAttribute(package), nameof(FromTypes));
            foreach (var type in types.Distinct())
                manifest.Add(type ?? throw new ArgumentNullException(nameof(types)));
            return manifest.Parse();
        });
    }

    /// <summary>The name that the system knows a C# class of this app by.</summary>
    /// <exception cref="ArgumentException">It runs for no class of the app, or for several.</exception>
    public ComponentName ComponentOf<T>() where T : class => LoadedPackage.ComponentOf(Name, Info.Code, typeof(T));

    /// <summary>Returns a package in which <typeparamref name="T"/> runs for a manifest class, such as <c>.Main</c>.</summary>
    /// <exception cref="ArgumentException">The manifest declares no such class, or one of another kind.</exception>
    public AppPackage WithCode<T>(string className) where T : class
    {
        ArgumentNullException.ThrowIfNull(className);
        return WithCode(ComponentName.Relative(Name, className), typeof(T),
            fault => new ArgumentException(fault, nameof(className)));
    }

    /// <summary>Returns a package in which the classes run whose <see cref="ReplacesAttribute"/> names it.</summary>
    /// <exception cref="DeviceException">There is none, or the manifest has no class of that name and kind.</exception>
    public AppPackage WithCode(Assembly assembly)
    {
        ArgumentNullException.ThrowIfNull(assembly);
        var (app, taken) = (this, new Dictionary<ComponentName, Type>());
        foreach (var (target, type) in ReplacementsIn(assembly).Where(replacement => replacement.Target.Package == Name))
        {
            if (!taken.TryAdd(target, type))
                throw new DeviceException($"{taken[target]} and {type} both replace {target}.");
            app = app.WithCode(target, type, fault => new DeviceException($"[Replaces] of {type}: {fault}"));
        }
        return app != this ? app : throw new DeviceException($"No class of {assembly.GetName().Name} has [Replaces] for {Name}.");
    }

    internal static (ComponentName Target, Type Class)[] ReplacementsIn(Assembly assembly) =>
        Guarded(() => new AssemblyApp(assembly).Replacements.ToArray());

    private AppPackage WithCode(ComponentName target, Type type, Func<string, Exception> failure)
    {
        var name = target.ClassName;
        if (ComponentClass.DeclaredBy(Info).FirstOrDefault(declared => declared.Name == name).Kind is not { } kind)
        {
            throw failure(Info.Activities.FirstOrDefault(activity => activity.Name == target) is { } alias
                ? $"{name} is an alias. The class that runs for it is {alias.TargetActivity}."
                : $"The manifest of {Name} declares no class {name}.");
        }
        return kind.Fault(type) is { } fault
            ? throw failure(fault + ".")
            : new(Info with { Code = Info.Code.SetItem(name, type.AssemblyQualifiedName!) }, Warnings);
    }

    internal static AppPackage FromFile(string path, ParseOptions options) => Parse(() => PackageParser.ParsePath(path, options));

    /// <summary>Reads an APK or a text manifest, and no file of the host.</summary>
    internal static AppPackage FromStream(Stream seekable, string name, ParseOptions options) =>
        Parse(() => PackageParser.ParseStream(seekable, name, options));

    private static AppPackage Parse(Func<ParsedPackage> parse)
    {
        var parsed = Guarded(parse);
        return new(parsed.Info, parsed.Warnings);
    }

    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InstallException broken)
        {
            throw new DeviceException(broken.Message, broken);
        }
    }
}
