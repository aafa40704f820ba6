using System.Reflection;
using System.Runtime.Loader;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Cli;

/// <summary>
/// The assemblies that the command line names, and what they depend on. Nothing else in the product loads code. What the
/// command itself has, such as the app API, is shared with them.
/// </summary>
internal sealed class AppAssemblies : AssemblyLoadContext
{
    private ImmutableArray<(string Folder, AssemblyDependencyResolver Resolver)> _sources = [];

    public AppAssemblies() : base("apps") => Resolving += (_, name) => FindDependency(name) is { } path ? LoadCopy(path) : null;

    public static bool IsAssembly(string path) => path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase);

    /// <exception cref="DeviceException">It cannot be loaded.</exception>
    public Assembly Open(string path)
    {
        try
        {
            var full = Path.GetFullPath(path);
            // A pipe has no length either, and opening one could wait for ever.
            if (new FileInfo(full) is not { Exists: true, Length: > 0 })
                throw new DeviceException($"Cannot load '{path}': there is no such file, or it is empty.");
            var name = AssemblyName.GetAssemblyName(full).Name;
            _sources = _sources.Add((Path.GetDirectoryName(full)!, new AssemblyDependencyResolver(full)));
            if (Assemblies.FirstOrDefault(loaded => loaded.GetName().Name == name) is not { } known)
                return Checked(LoadCopy(full));
            return known.ManifestModule.ModuleVersionId == VersionOf(full)
                ? known
                : throw new DeviceException($"Cannot load '{path}': another assembly called {name} is loaded already.");
        }
        catch (BadImageFormatException exception)
        {
            throw new DeviceException($"Cannot load '{path}': it is no .NET assembly that can run here.", exception);
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
        {
            throw new DeviceException($"Cannot load '{path}': {exception.Message.Trim()}", exception);
        }
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        _sources.Select(source => source.Resolver.ResolveUnmanagedDllToPath(unmanagedDllName))
            .FirstOrDefault(File.Exists) is { } path
            ? LoadUnmanagedDllFromPath(path)
            : 0;

    private static Guid VersionOf(string path)
    {
        using var image = new System.Reflection.PortableExecutable.PEReader(File.OpenRead(path));
        var metadata = System.Reflection.Metadata.PEReaderExtensions.GetMetadataReader(image);
        return metadata.GetGuid(metadata.GetModuleDefinition().Mvid);
    }

    /// <summary>A missing dependency would otherwise show only when some callback first needs it.</summary>
    private Assembly Checked(Assembly assembly)
    {
        foreach (var reference in assembly.GetReferencedAssemblies())
        {
            try
            {
                if (LoadFromAssemblyName(reference) is var found && GetLoadContext(found) == Default)
                    continue;
                // Another copy of the API would have other types, and the app would seem to have no components.
                if (reference.Name is "AndroidActors.Actors" or "AndroidActors.Messages")
                    throw new DeviceException($"{assembly.GetName().Name} needs a newer android-actors: {reference.Version}.");
            }
            catch (FileNotFoundException)
            {
                throw new DeviceException(
                    $"{assembly.GetName().Name} needs {reference.Name} {reference.Version}, which is not beside "
                    + "it. Use the output of 'dotnet publish', or set EnableDynamicLoading in its project.");
            }
        }
        return assembly;
    }

    private string? FindDependency(AssemblyName name) => _sources
        .SelectMany(
            source => new[] { source.Resolver.ResolveAssemblyToPath(name), Path.Combine(source.Folder, $"{name.Name}.dll") })
        .FirstOrDefault(File.Exists);

    /// <summary>From memory, so that the app can be built again while the device runs.</summary>
    private Assembly LoadCopy(string path)
    {
        using var image = File.OpenRead(path);
        using var symbols = Path.ChangeExtension(path, "pdb") is var pdb && File.Exists(pdb) ? File.OpenRead(pdb) : null;
        return LoadFromStream(image, symbols);
    }
}
