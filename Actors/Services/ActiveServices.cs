using Akka.Configuration;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Packages;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Actors.Processes;
using AndroidActors.Actors.SystemServices.Firewall;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Services;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.Services;

/// <summary>
/// The activity manager's services. This part finds the service that a call is for, and hears the others' news.
/// </summary>
internal sealed partial class ActiveServices : ComponentManager, IActiveServices, IActiveServicesInternal, IDumpable
{
    private const string Tag = ActivityManagerService.Tag;

    /// <summary>What a oneway call to a service needs beside its intent.</summary>
    private const int CallOverhead = 1024;

    private readonly ServiceMap _map = new();
    private readonly Config _settings;
    private FirewallRules? _firewall;
    private long _lastNumber;

    public ActiveServices(SystemContext system) : base(system, "services")
    {
        _settings = Kernel.Settings.GetConfig("services");
        _restarts = new RestartRules(_settings.GetConfig("restart"));
    }

    public override Task OnStartAsync() => PublishAsync<IActiveServices>();

    public Task<Blob<string>> DumpAsync(string[] arguments) =>
        Task.FromResult(new Blob<string>(ServiceDump.Of(_map.All, arguments, Clock.Uptime)));

    protected override void OnNews(object message)
    {
        switch (message)
        {
            case ProcessAttached(var process):
                OnAttached(process);
                break;
            case ProcessStartFailed(var key, var cause):
                OnStartFailed(key, cause);
                break;
            case ProcessCrashed(var process, var tooOften):
                OnCrashed(process, tooOften);
                break;
            case ProcessDied(var process, var cause):
                Disconnect(process, null);
                OnDied(process, cause);
                break;
            case PackageForceStopped(var package, var uid, _):
                Array.ForEach(_map.OfPackage(uid, package), ForceStop);
                break;
            case PackagesChanged { After: { IsEnabled: true } package, IsReplacement: false }:
                var services = _map.OfPackage(package.Uid, package.Name);
                Array.ForEach(Array.FindAll(services, service => !package.IsComponentEnabled(service.Info)), BringDown);
                break;
            case UidStateChanged(var uid, var state):
                OnUidState(uid, state);
                break;
            case FirewallRules rules:
                _firewall = rules;
                break;
            case AppOpsChanged or PowerWhitelistChanged:
                OnPolicy(message);
                break;
            case TempWhitelisted(var uid, var until):
                Spare(uid, until);
                break;
            case TaskRemoved removed:
                OnTaskRemoved(removed);
                break;
        }
    }

    protected override void AfterMessage()
    {
        foreach (var host in _map.Touched)
            Hosts.Claim(host, [.. _map.In(host).SelectMany(ServiceRules.Claims)]);
        _map.Touched.Clear();
    }

    /// <summary>The service, or else the refusal.</summary>
    private (ServiceInfo? Service, ServiceAnswer? Refusal) Resolve(Intent intent, Requester caller, string verb)
    {
        if (ParcelValue.SizeOf(intent) is var size && size + CallOverhead > Kernel.BinderBuffer / 2)
            throw new TransactionTooLargeException($"data parcel size {size} bytes, too much for the oneway call to the service");
        var matches = IntentResolver.Query(Packages, ComponentKind.Service, intent, defaultOnly: false);
        if (matches is not [{ Component: ServiceInfo info }, ..])
        {
            Log.Warn(Tag, $"Unable to start service {intent} U={CallingUser}: not found");
            if (caller.Explain)
                Explain(caller, [$"{Capital(caller)} could not {verb} {intent}",
                    .. ResolutionExplainer.Explain(Packages, ComponentKind.Service, intent, [])]);
            return (null, new(ServiceOutcome.NotFound));
        }
        if (_firewall?.Check(
            new(RuleKind.Service, intent, caller.Uid, PackageOf(info).Uid, PackagesOfUser) { Component = info.Name }, Log)
            is { } blocked)
        {
            Explain(caller, $"{Capital(caller)} may not {verb} {info.Name}: {blocked}");
            return (null, new(ServiceOutcome.PermissionDenied, info.Name, "blocked by firewall"));
        }
        if (PermissionRules.ComponentDenial(Packages, info, PackageOf(info).Uid, caller.Uid) is not { } denial)
            return (info, null);
        Log.Warn(Tag, $"Permission Denial: Accessing service {info.Name} from pid={caller.Pid}, uid={caller.Uid} "
            + (info.Exported ? denial : $"that is {denial}"));
        var reason = info.Exported ? $"it asks for {info.Permission}" : "it is not exported";
        Explain(caller, $"{Capital(caller)} may not {verb} {info.Name}: {reason}");
        return (null, new(ServiceOutcome.PermissionDenied, info.Name, info.Exported ? info.Permission : denial));
    }

    private InstalledPackage PackageOf(ServiceInfo info) => Packages.Find(info.Name.Package)!;

    private InstalledPackage? PackageOf(ServiceRecord service) => PackagesOf(service.Uid).Find(service.Name.Package);

    private ServiceRecord? Find(ServiceInfo info) => _map.Find(PackageOf(info).Uid, info.Name);

    private ServiceRecord Retrieve(ServiceInfo info, Intent intent)
    {
        if (Find(info) is { } known)
            return known;
        var service = new ServiceRecord(
            ++_lastNumber, info, PackageOf(info).Uid, intent with { Flags = 0, Extras = Bundle.Empty }, Clock.Uptime);
        _map.Add(service);
        return service;
    }

    private static string Capital(Requester caller) =>
        caller.Label.StartsWith("the ", StringComparison.Ordinal) ? $"T{caller.Label[1..]}" : caller.Label;

    private void Explain(Requester caller, params IEnumerable<string> lines)
    {
        if (caller.Explain)
            Hosts.Tell(new Explained([.. lines]));
    }
}
