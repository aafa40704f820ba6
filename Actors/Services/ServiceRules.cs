using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Services;

/// <summary>The limits on services in the background, and what a service earns its process.</summary>
internal static class ServiceRules
{
    public const int BackgroundLimitsFromSdk = 26;
    public const int ForegroundPermissionFromSdk = 28;

    /// <summary>Why the package may have no started service now, or null if it may.</summary>
    public static string? BackgroundLimit(InstalledPackage package, UidState state) =>
        state > UidState.Idle || package.Info.TargetSdk < BackgroundLimitsFromSdk || !Uids.IsApp(package.Uid)
            || IsPersistent(package)
            ? null
            : $"{package.Name} {(state == UidState.Idle ? "is idle in the background" : "is not running")} and targets SDK "
                + $"{package.Info.TargetSdk}. From {BackgroundLimitsFromSdk} on, "
                + "such an app may only have bound and foreground services";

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
