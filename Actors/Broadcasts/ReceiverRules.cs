using AndroidActors.Actors.Packages;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Actors.SystemServices;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Broadcasts;

/// <summary>Who gets a broadcast, in which order, and who is skipped for what reason.</summary>
internal static class ReceiverRules
{
    private const int BackgroundLimitsFromSdk = 26;

    /// <summary>The manifest receivers that match when it is sent, best first.</summary>
    public static IEnumerable<Receiver> Manifest(PackageIndex index, BroadcastRequest request) =>
        from match in request.Intent.Has(IntentFlags.ReceiverRegisteredOnly)
            ? []
            : IntentResolver.Query(index, ComponentKind.Receiver, request.Intent, defaultOnly: false)
        where LeftOut(match.Component, request) is null
        select new ManifestReceiver((ReceiverInfo)match.Component, index.Find(match.Component.Name.Package)!.Uid, match.Priority);

    /// <summary>By priority. Among equals, registered receivers come first.</summary>
    public static IEnumerable<Receiver> Merge(IEnumerable<Receiver> registered, IEnumerable<Receiver> manifest) =>
        registered.Concat(manifest).OrderByDescending(receiver => receiver.Priority);

    /// <summary>The manifest receivers that the intent fits but <see cref="Manifest"/> leaves out, with the reason.</summary>
    public static IEnumerable<(ComponentName Name, string Reason)> Excluded(PackageIndex index, BroadcastRequest request)
    {
        var intent = IntentResolver.Effective(request.Intent);
        var fitting = intent.Component is { } name
            ? index.FindComponent(ComponentKind.Receiver, name) is { } named ? [named] : []
            : index.CandidateFilters(ComponentKind.Receiver, intent)
                .Where(entry => intent.Package is not null || FilterMatcher.IsConsidered(entry.Filter, intent))
                .Where(entry => FilterMatcher.Match(entry.Filter, intent).IsMatch)
                .Select(entry => entry.Component).DistinctBy(component => component.Name);
        return
            from component in fitting
            let package = index.Find(component.Name.Package)!
            let reason = !package.IsComponentEnabled(component) ? $"it is disabled: {MissText.WhyDisabled(package, component)}"
                : request.Intent.Has(IntentFlags.ReceiverRegisteredOnly) ? "the broadcast is for registered receivers only"
                : IsStopped(package, intent) ? "its package is stopped: it has not run since it was installed or force-stopped. "
                    + "Start it, name the receiver, or add FLAG_INCLUDE_STOPPED_PACKAGES"
                : LeftOut(component, request)
            where reason is not null
            orderby component.Name.Flatten()
            select (component.Name, reason);
    }

    /// <summary>Why the receiver is passed over now that its turn has come, or null.</summary>
    public static Denial? Skip(
        PackageIndex index, Receiver receiver, BroadcastRequest request, Requester sender, BackgroundPolicy policy) =>
        receiver is RegisteredReceiver registered
            ? Skip(index, registered, request, sender)
            : Skip(index, (ManifestReceiver)receiver, request, sender, policy);

    private static Denial? Skip(PackageIndex index, RegisteredReceiver receiver, BroadcastRequest request, Requester sender)
    {
        if (receiver.Permission is { } asked && !PermissionRules.IsGranted(index, sender.Uid, asked))
            return new($"it asks senders for {asked}",
                $"{Broadcasting(request, sender)} requires {asked} due to registered receiver {receiver}");
        var (process, uid) = (receiver.Process, receiver.Host.Uid);
        return Unpermitted(index, request, sender, uid, $"{process} (pid={process.Pid}, uid={uid})");
    }

    private static Denial? Skip(
        PackageIndex index, ManifestReceiver receiver, BroadcastRequest request, Requester sender, BackgroundPolicy policy)
    {
        var (info, intent) = (receiver.Info, request.Intent);
        if (index.Find(receiver.Package) is not { } package || package.Uid != receiver.Uid
            || index.FindComponent(ComponentKind.Receiver, info.Name) is not { } current || !package.IsComponentEnabled(current))
            return new("it was removed or disabled while the broadcast waited");
        if (PermissionRules.ComponentDenial(index, info, receiver.Uid, sender.Uid) is { } denial)
        {
            return new(
                info.Exported ? $"it asks senders for {info.Permission}" : "it is not exported",
                $"{Broadcasting(request, sender)} {(info.Exported ? "" : "is ")}{denial} due to receiver {info.Name}");
        }
        if (Unpermitted(index, request, sender, receiver.Uid, info.Name.ToString()) is { } unpermitted)
            return unpermitted;
        if (intent.Action == ConnectivityService.ConnectivityChange && package.Info.TargetSdk is 24 or 25)
            return new($"its app targets SDK {package.Info.TargetSdk}, and from 24 on only registered receivers get it");
        var isLegacy = package.Info.TargetSdk < BackgroundLimitsFromSdk;
        var limit = isLegacy && policy.Allows(package.Uid, package.Name, BackgroundPolicy.RunInBackground) ? null
            : intent.Has(IntentFlags.ReceiverExcludeBackground) ? "the broadcast has FLAG_RECEIVER_EXCLUDE_BACKGROUND"
            : ReachesBackground(index, request) ? null
            : "a manifest receiver gets no implicit broadcast. Name its package in the intent, or register it at run time";
        return limit is null ? null : new(
            isLegacy ? $"its app is not allowed RUN_IN_BACKGROUND, and then {limit}"
                : $"its app targets SDK {package.Info.TargetSdk}, and from {BackgroundLimitsFromSdk} on {limit}",
            $"Background execution not allowed: receiving {intent} to {info.Name}");
    }

    private static Denial? Unpermitted(PackageIndex index, BroadcastRequest request, Requester sender, int uid, string target) =>
        request.Permission is { } needed && !PermissionRules.IsGranted(index, uid, needed)
            ? new(
                $"its app does not hold {needed}, which the sender asks for",
                $"Permission Denial: receiving {request.Intent} to {target} requires {needed} "
                    + $"due to sender {sender.Package ?? "null"} (uid {sender.Uid})")
            : null;

    private static bool ReachesBackground(PackageIndex index, BroadcastRequest request) =>
        request.Intent is not { Component: null, Package: null }
        || request.Intent.Has(IntentFlags.ReceiverIncludeBackground)
        || (request.Permission is { } permission
            && index.FindPermission(permission)?.Info is { Level: ProtectionLevel.Signature, Privileged: false });

    private static string Broadcasting(BroadcastRequest request, Requester sender) =>
        $"Permission Denial: broadcasting {request.Intent} from {sender.Package ?? "null"} (pid={sender.Pid}, uid={sender.Uid})";

    private static bool IsStopped(InstalledPackage package, Intent intent) =>
        package is { Stopped: true, IsSystem: false } && intent.Component is null
        && intent.Has(IntentFlags.ExcludeStoppedPackages) && !intent.Has(IntentFlags.IncludeStoppedPackages);

    private static string? LeftOut(ComponentInfo receiver, BroadcastRequest request) =>
        request.DirectBootAwareOnly && !receiver.DirectBootAware ? "the user is still locked, and it is not directBootAware"
        : request.Intent.Action is SystemBroadcasts.PackageAdded or SystemBroadcasts.PackageRestarted
                or SystemBroadcasts.PackageDataCleared
            && request.Intent.Data?.SchemeSpecificPart == receiver.Name.Package ? "a package is not told this about itself"
        : null;
}
