using AndroidActors.Actors.App;
using AndroidActors.Actors.Packages.Parsing;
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
    public static AppPackage FromFile(string path) => Parse(() => PackageParser.ParsePath(path, new ParseOptions()));

    /// <summary>Reads the text of an AndroidManifest.xml.</summary>
    /// <exception cref="DeviceException">It is no manifest. The message has Android's code and the cause.</exception>
    public static AppPackage FromManifest(string xml) => Parse(() => PackageParser.ParseText(xml, new ParseOptions()));

    /// <summary>Returns a package in which <typeparamref name="T"/> runs for a class of the manifest, such as <c>.Main</c>.</summary>
    /// <exception cref="ArgumentException">The manifest declares no such class.</exception>
    public AppPackage WithCode<T>(string className) where T : class, new()
    {
        var name = ComponentName.Relative(Name, className).ClassName;
        if (name != Info.ApplicationClass && !Info.Components.Any(component => component.Name.ClassName == name))
            throw new ArgumentException($"The manifest of {Name} declares no class {name}.", nameof(className));
        if (name == Info.ApplicationClass && !typeof(T).IsAssignableTo(typeof(Application)))
            throw new ArgumentException($"{typeof(T)} does not derive from {nameof(Application)}.", nameof(className));
        return new(Info with { Code = Info.Code.SetItem(name, typeof(T).AssemblyQualifiedName!) }, Warnings);
    }

    private static AppPackage Parse(Func<ParsedPackage> parse)
    {
        try
        {
            var parsed = parse();
            return new(parsed.Info, parsed.Warnings);
        }
        catch (InstallException broken)
        {
            throw new DeviceException(broken.Message, broken);
        }
    }
}
