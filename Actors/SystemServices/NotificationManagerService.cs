using System.Security;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Notifications;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Services;
using AndroidActors.Messages.SystemServices;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.SystemServices;

/// <summary>Keeps the notifications, has SystemUI show them, and acts on the user's taps.</summary>
internal sealed class NotificationManagerService(SystemContext system)
    : AppFacingService(system), INotificationManager, INotificationShell
{
    private const string Tag = "NotificationService";
    private const int MaxTextLength = 5 * 1024;

    private readonly Dictionary<(int Uid, string Package), List<NotificationView>> _byOwner = [];
    private IStatusBar? _statusBar;
    private int _last;

    public static ServiceRow Row => ServiceTable.Row("notification", BootStage.Other, s => new NotificationManagerService(s),
        typeof(PackagesChanged), typeof(PackageStopped), typeof(AppOpsChanged), typeof(UserSwitched),
        typeof(ServiceNotificationPosted), typeof(ServiceNotificationEnded)) with
    {
        InFactoryTest = false,
    };

    private IEnumerable<NotificationView> All => _byOwner.Values.SelectMany(own => own).OrderByDescending(view => view.Number);

    private TimeSpan Grace => Kernel.Settings.GetTimeSpan("notifications.whitelist-duration");

    public override Task OnStartAsync() => PublishAsync<INotificationManager>();

    public Task EnqueueAsync(string package, string? tag, int id, Notification notification) =>
        PostAsync(UidOfCaller(package), package, tag, id, notification, forService: false);

    public Task CancelAsync(string package, string? tag, int id)
    {
        Remove((UidOfCaller(package), package), view => (view.Tag, view.Id) == (tag, id) && !view.ForService);
        return Task.CompletedTask;
    }

    public Task CancelAllAsync(string package)
    {
        Remove((UidOfCaller(package), package), view => !view.ForService);
        return Task.CompletedTask;
    }

    public Task RegisterStatusBarAsync(BinderHandle statusBar)
    {
        if (Packages.Find(SystemPackages.SystemUi.Name.Package)?.Uid != Binder.CallingUid)
            throw new SecurityException($"Only SystemUI shows notifications, not uid {Binder.CallingUid}");
        var bar = Binder.AsInterface<IStatusBar>(statusBar);
        Binder.LinkToDeath(statusBar, () =>
        {
            if (!ReferenceEquals(_statusBar, bar))
                return;
            _statusBar = null;
            if (_byOwner.Count > 0)
                Detach(CallStatusBarAsync());
        });
        _statusBar = bar;
        foreach (var view in All.Where(IsShown).Reverse())
            bar.OnPosted(new(view));
        return Task.CompletedTask;
    }

    public Task<Blob<ImmutableArray<NotificationView>>> ListAsync()
    {
        EnforceShellOrSystem("listing notifications", "ACCESS_NOTIFICATIONS");
        return Task.FromResult(new Blob<ImmutableArray<NotificationView>>([.. All.Where(IsShown)]));
    }

    public async Task TapAsync(int number)
    {
        var view = Shown(number);
        if (view.Notification.ContentIntent is not { } content)
            throw new InvalidOperationException($"notification {number} has no content intent, so a tap does nothing");
        if (view is { Notification.AutoCancel: true, ForService: false })
            Remove((view.Uid, view.Package), other => other.Number == number);
        if (!await SendAsync(content, null, Grace, byUser: true))
            throw new InvalidOperationException($"its {content} has been cancelled, or its activity does not exist");
    }

    public async Task DismissAsync(int number)
    {
        var view = Shown(number);
        if (view.IsOngoing)
            throw new InvalidOperationException($"notification {number} is ongoing, so only its app can remove it");
        Remove((view.Uid, view.Package), other => other.Number == number);
        if (view.Notification.DeleteIntent is { } delete)
            await SendAsync(delete, null, Grace);
    }

    protected override void OnNews(object message)
    {
        switch (message)
        {
            case PackageStopped(var package, var uid, _):
                Remove((uid, package), _ => true);
                break;
            case ServiceNotificationPosted(var uid, var package, var id, var notification):
                Detach(PostAsync(uid, package, null, id, notification, forService: true));
                break;
            case ServiceNotificationEnded(var uid, var package, var id, Remove: true):
                Remove((uid, package), view => view.Tag is null && view.Id == id);
                break;
            case ServiceNotificationEnded(var uid, var package, var id, _) when _byOwner.TryGetValue((uid, package), out var own):
                _byOwner[(uid, package)] =
                    own.ConvertAll(view => view.Tag is null && view.Id == id ? view with { ForService = false } : view);
                break;
            case UserSwitched when _statusBar is { } bar:
                foreach (var view in All.Where(view => !IsShown(view)))
                    bar.OnRemoved(view.Number);
                foreach (var view in All.Where(IsShown).Reverse())
                    bar.OnPosted(new(view));
                break;
        }
    }

    protected override IEnumerable<string> Dump() =>
    [
        "Current Notification Manager state:",
        "  Notification List:",
        .. All.SelectMany(view => (string[])
        [
            $"    NotificationRecord(pkg={view.Package} user=UserHandle{{{Uids.User(view.Uid)}}} id={view.Id} "
                + $"tag={view.Tag ?? "null"} key={view.Key})",
            $"      flags=0x{FlagsOf(view):x}",
            $"      contentIntent={view.Notification.ContentIntent?.ToString() ?? "null"}",
            $"      deleteIntent={view.Notification.DeleteIntent?.ToString() ?? "null"}",
            "      extras={",
            $"        android.title=String ({view.Notification.Title})",
            $"        android.text=String ({view.Notification.Text})",
            "      }",
        ]),
    ];

    private static int FlagsOf(NotificationView view) =>
        (view.Notification.Ongoing ? 0x2 : 0) | (view.Notification.AutoCancel ? 0x10 : 0) | (view.ForService ? 0x62 : 0);

    private static string Cut(string? text) => text is null ? "" : text[..Math.Min(text.Length, MaxTextLength)];

    private async Task PostAsync(int uid, string package, string? tag, int id, Notification notification, bool forService)
    {
        var own = _byOwner.GetValueOrDefault((uid, package)) ?? [];
        var before = own.Find(view => (view.Tag, view.Id) == (tag, id));
        if (before is null && own.Count >= Kernel.Settings.GetInt("notifications.max-per-package"))
        {
            Log.Error(Tag, $"Package has already posted or enqueued {own.Count} notifications.  Not showing more.  "
                + $"package={package}");
            return;
        }
        if (!Policy.Allows(uid, package, BackgroundPolicy.PostNotification))
        {
            Log.Error(Tag, $"Suppressing notification from package {package} by user request.");
            return;
        }
        notification = notification with { Title = Cut(notification.Title), Text = Cut(notification.Text) };
        var posted = new NotificationView(before?.Number ?? ++_last, package, uid, tag, id, notification)
        {
            ForService = forService || before is { ForService: true },
        };
        _byOwner[(uid, package)] = [.. own.Where(view => view.Number != posted.Number), posted];
        if (_statusBar is null)
            await CallStatusBarAsync();
        else if (IsShown(posted))
            _statusBar.OnPosted(new(posted));
    }

    private bool IsShown(NotificationView view) => Uids.User(view.Uid) == Users.Current;

    /// <summary>SystemUI connects only when there is something to show, which spares the boot.</summary>
    private async Task CallStatusBarAsync() => await ProxyOf<IActiveServicesInternal>(Services.ActiveServices)
        .StartServiceAsAsync(
            new Intent(SystemUiService.ActionShowNotifications) { Component = SystemPackages.SystemUi.Name },
            new Requester(Process.AsCaller, null), foreground: false);

    private NotificationView Shown(int number)
    {
        EnforceShellOrSystem("touching a notification", "STATUS_BAR_SERVICE");
        return All.FirstOrDefault(view => view.Number == number && IsShown(view))
            ?? throw new ArgumentException($"there is no notification {number}. 'notifications' lists them");
    }

    private void Remove((int Uid, string Package) owner, Predicate<NotificationView> which)
    {
        if (!_byOwner.TryGetValue(owner, out var own))
            return;
        own.FindAll(which).ForEach(view => _statusBar?.OnRemoved(view.Number));
        if (own.RemoveAll(which) > 0 && own.Count == 0)
            _byOwner.Remove(owner);
    }
}
