using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.Services;

/// <summary>The limits on services in the background, and what a service earns its process.</summary>
internal static class ServiceRules
{
    public const int BackgroundLimitsFromSdk = 26;
    public const int ForegroundPermissionFromSdk = 28;

    /// <summary>Why the package may have no started service now, or null if it may.</summary>
    /// <param name="package">The service's package.</param>
    /// <param name="state">The state of its uid.</param>
    /// <param name="mode">Its mode for RUN_IN_BACKGROUND.</param>
    public static string? BackgroundLimit(InstalledPackage package, UidState state, AppOpMode mode)
    {
        var isLegacy = package.Info.TargetSdk < BackgroundLimitsFromSdk;
        if (state > UidState.Idle || (isLegacy && mode == AppOpMode.Allow) || !Uids.IsApp(package.Uid) || IsPersistent(package))
            return null;
        return $"{package.Name} {(state == UidState.Idle ? "is idle in the background" : "is not running")} and "
            + (isLegacy
                ? "is not allowed RUN_IN_BACKGROUND, so it"
                : $"targets SDK {package.Info.TargetSdk}. From {BackgroundLimitsFromSdk} on, such an app")
            + " may only have bound and foreground services";
    }

    /// <summary>An old app expects no limit. It is not told of a refusal, and a caller in front is spared one.</summary>
    public static bool IsLenient(InstalledPackage package, AppOpMode mode) =>
        package.Info.TargetSdk < BackgroundLimitsFromSdk && mode == AppOpMode.Ignore;

    public static bool IsPersistent(InstalledPackage? package) => package is { IsSystem: true, Info.Persistent: true };

    public static IEnumerable<ProcessClaim> Claims(ServiceRecord service)
    {
        var name = service.Name.SimpleName;
        if (service.Phase == ServicePhase.Pending || service.Instance?.Executing > 0)
            yield return new(
                OomAdj.Foreground, ProcState.Service, "exec-service", $"it is running a callback of the service {name}");
        if (service.Phase is not (ServicePhase.Pending or ServicePhase.Running))
            yield break;
        if (service.IsForeground)
            yield return new(
                OomAdj.Perceptible, ProcState.ForegroundService, "fg-service", $"it has the foreground service {name}");
        if (service.StartRequested)
        {
            yield return service.InUse is null
                ? new(OomAdj.CachedMin, ProcState.Service, "cch-started-services",
                    $"its started service {name} has not been used for long")
                : new(OomAdj.Service, ProcState.Service, "started-services", $"it has the started service {name}");
        }
    }
}
