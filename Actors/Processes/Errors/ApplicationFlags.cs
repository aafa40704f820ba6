using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Processes.Errors;

/// <summary>The modelled bits of <c>ApplicationInfo.flags</c>, which crash and ANR events carry.</summary>
internal static class ApplicationFlags
{
    private const int System = 0x1;
    private const int Debuggable = 0x2;
    private const int HasCode = 0x4;
    private const int Persistent = 0x8;
    private const int Installed = 0x800000;

    public static int Of(InstalledPackage? package) => package is null ? -1
        : HasCode | Installed | (package.IsSystem ? System : 0) | (package.Info.Debuggable ? Debuggable : 0)
            | (package.IsSystem && package.Info.Persistent ? Persistent : 0);
}
