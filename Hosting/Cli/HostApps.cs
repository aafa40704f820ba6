using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Device.Apps;

namespace AndroidActors.Hosting.Cli;

/// <summary>The apps that the command line names.</summary>
internal sealed class HostApps
{
    private AppAssemblies Assemblies => field ??= new();

    /// <summary>Makes an assembly's classes available to this node.</summary>
    public void Load(string path) => Assemblies.Open(path);

    /// <summary>An assembly is an app, or has classes that replace stand-ins of the other apps of the list, or both.</summary>
    public List<AppPackage> Read(string[] paths, ParseOptions? supplied = null)
    {
        var apps = new List<AppPackage>();
        foreach (var path in paths)
        {
            var app = AppAssemblies.IsAssembly(path) ? ReadAssembly(path) : AppPackage.FromFile(path, supplied ?? new());
            if (app is null)
                continue;
            foreach (var warning in app.Warnings)
                Console.Error.WriteLine($"warning: {warning}");
            apps.Add(app);
        }
        foreach (var path in Array.FindAll(paths, AppAssemblies.IsAssembly))
            Replace(apps, path);
        return apps;
    }

    private AppPackage? ReadAssembly(string path)
    {
        var assembly = Assemblies.Open(path);
        return new AssemblyApp(assembly).IsApp || AppPackage.ReplacementsIn(assembly) is []
            ? AppPackage.FromAssembly(assembly)
            : null;
    }

    private void Replace(List<AppPackage> apps, string path)
    {
        var assembly = Assemblies.Open(path);
        var packages = AppPackage.ReplacementsIn(assembly).Select(replacement => replacement.Target.Package).Distinct().ToArray();
        var absent = Array.FindAll(packages, package => !apps.Exists(app => app.Name == package));
        var text = $"{path} replaces classes of {string.Join(" and ", absent)}. Give that app too, with the same option.";
        if (absent.Length > 0 && absent.Length == packages.Length && !new AssemblyApp(assembly).IsApp)
            throw new DeviceException(text);
        if (absent.Length > 0)
            Console.Error.WriteLine($"warning: {text}");
        for (var i = 0; i < apps.Count; i++)
            apps[i] = packages.Contains(apps[i].Name) ? apps[i].WithCode(assembly) : apps[i];
    }
}
