using AndroidActors.Actors.SystemApps;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Notifications;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Hosting.Inspector.Live;

/// <summary>Asks the system services for all that the page shows, through the calls that the shell makes.</summary>
internal sealed class DeviceReader(AndroidDevice device, Action poke)
{
    private static readonly TimeSpan SettleLimit = TimeSpan.FromSeconds(1);

    private readonly ScreenReader _screen = new(device, poke);
    private int _systemServer;

    /// <summary>The pid of system_server tells the page of a restart that was too quick to be seen.</summary>
    public object Status(string state, string detail) => new
    {
        state,
        detail,
        SystemServer = _systemServer,
        Nodes = device.Host.NodeNames.Distinct().Order(StringComparer.Ordinal),
    };

    public async Task<List<(string Name, object? Value)>> ReadAsync()
    {
        List<(string, object?)> parts = [("trace", new { device.Tracing.IsOn, device.Tracing.ActionsBegun })];
        BootReport? boot = null;
        try
        {
            boot = await device.GetBootReportAsync();
            parts.Add(("boot", Views.Boot(boot)));
            if (boot.IsBooted)
                return [.. parts, .. await ReadRuntimeAsync(), ("status", Status("up", ""))];
        }
        catch (Exception failure) when (DeviceFailure.Is(failure))
        {
            // The runtime went down during the read, or its node did.
        }
        var whyDown = await FollowFailoverAsync() ?? boot?.WhyDown;
        return [.. parts, ("status", whyDown is null ? Status("restarting", "") : Status("down", whyDown))];
    }

    /// <summary>Settling learns which node has the runtime now. Returns why none has, if that is known.</summary>
    private async Task<string?> FollowFailoverAsync()
    {
        using var limit = new CancellationTokenSource(SettleLimit);
        try
        {
            await device.SettleAsync(limit.Token);
            return null;
        }
        catch (Exception failure) when (failure is OperationCanceledException or DeviceException)
        {
            return (failure as DeviceException)?.Message;
        }
    }

    private async Task<(string, object?)[]> ReadRuntimeAsync()
    {
        var shell = device.Shell;
        var activities = await shell.ServiceAsync<IActivityTaskShell>();
        var packages = await shell.ServiceAsync<IPackageManager>();
        var tasks = (await activities.GetTasksAsync()).Value;
        var why = await (await shell.ServiceAsync<IActivityManager>()).ExplainLastAsync();
        var overview = (await (await shell.ServiceAsync<IProcessShell>()).GetOverviewAsync()).Value;
        var rows = (await shell.Processes.ListAsync()).Value;
        var icons = (await packages.QueryAsync(ComponentKind.Activity, Launcher.IconIntent, defaultOnly: false)).Value;
        var recents = await activities.GetRecentsAsync();
        var configuration = (await activities.GetConfigurationsAsync())[1];
        var isAwake = await (await shell.ServiceAsync<IPowerManager>()).IsInteractiveAsync();
        var notifications = await ReadNotificationsAsync();
        var screen = await _screen.ReadAsync(await activities.GetTopActivityAsync(), packages);
        _systemServer = overview.Processes.FirstOrDefault(process => process.Key == ProcessKey.System)?.Pid ?? _systemServer;
        return
        [
            ("apps", Views.Icons(icons)),
            ("activities", _screen.Activities),
            ("phone", Views.Phone(screen, configuration, isAwake, recents, overview)),
            ("notifications", Views.Notifications(notifications)),
            ("tasks", Views.Tasks(tasks, why)),
            ("processes", Views.Processes(overview, rows)),
        ];
    }

    /// <summary>A factory test boots without that service.</summary>
    private async Task<ImmutableArray<NotificationView>> ReadNotificationsAsync() =>
        await device.Shell.ServiceManager.CheckServiceAsync("notification") is { } service
            ? (await device.Shell.Import<INotificationShell>(service).ListAsync()).Value
            : [];
}
