using System.Globalization;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Packages;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.SystemServices.Usage;

/// <summary>Counts how each user uses each app, stores the totals, and derives the standby buckets.</summary>
internal sealed class UsageStatsService(SystemContext system) : AppFacingService(system), IUsageStatsManager
{
    private const string Permission = "PACKAGE_USAGE_STATS";

    private readonly Dictionary<int, UserUsage> _users = [];

    public override async Task OnStartAsync()
    {
        foreach (var user in Users.Ids)
        {
            foreach (var stored in (await Storage.ReadAsync(KeyOf(user, ""))).Value.Values)
                UsageOf(user).Restore((UsageStats)stored);
        }
        await PublishAsync<IUsageStatsManager>();
    }

    public Task<Blob<ImmutableArray<UsageStats>>> QueryUsageStatsAsync(string caller) => Task.FromResult(
        new Blob<ImmutableArray<UsageStats>>(MayRead(caller) ? [.. UsageOf(CallingUser).All.Where(WasUsed)] : []));

    public Task<Blob<ImmutableArray<UsageEvent>>> QueryEventsAsync(string caller) =>
        Task.FromResult(new Blob<ImmutableArray<UsageEvent>>(MayRead(caller) ? [.. UsageOf(CallingUser).Events] : []));

    public Task<StandbyBucket> GetStandbyBucketAsync(string package)
    {
        if (Known(package).Uid != Binder.CallingUid)
            EnforceShellOrSystem("getAppStandbyBucket()", Permission);
        return Task.FromResult(BucketOf(Known(package), UsageOf(CallingUser).Of(package)));
    }

    public async Task SetStandbyBucketAsync(string package, StandbyBucket bucket)
    {
        EnforceShellOrSystem("setAppStandbyBucket()", "CHANGE_APP_IDLE_STATE");
        var (user, name) = (CallingUser, Known(package).Name);
        if (bucket == StandbyBucket.Exempted)
            throw new ArgumentException($"Cannot set the standby bucket to {(int)bucket}");
        await SaveAsync(user, UsageOf(user).Of(name) with { ForcedBucket = bucket });
        UsageOf(user).Force(name, bucket);
    }

    protected override IEnumerable<string> Dump() => Users.Ids.SelectMany(user => (string[])
    [
        $"user={user}",
        "  events",
        .. UsageOf(user).Events.Select(each => $"    time=\"{Time(each.Time)}\" type={ConstantName.Of(each.Type)} "
            + $"package={each.Activity.Package} class={each.Activity.ClassName}"),
        "  packages",
        .. UsageOf(user).All.Where(WasUsed).Select(total => $"    package={total.PackageName} "
            + $"totalTimeUsed=\"{Elapsed(total.TotalTimeInForeground)}\" lastTimeUsed=\"{Time(total.LastTimeUsed)}\" "
            + $"appLaunchCount={total.LaunchCount}"),
    ]);

    protected override void OnNews(object message)
    {
        switch (message)
        {
            case ActivityUsed used when UsageOf(used.User).Note(used):
                // A system app is saved only at its pause, so that Home's start puts no write into the boot.
                if (PackagesOfUser(used.User).Find(used.Activity.Package) is { } package
                    && !(package.IsSystem && used.Type == UsageEventType.ActivityResumed))
                    Detach(SaveAsync(used.User, UsageOf(used.User).Of(package.Name)));
                break;
            case PackagesChanged { Before: { } gone, After: null } changed when UsageOf(changed.User).Remove(gone.Name):
                Detach(Storage.WriteAsync(KeyOf(changed.User, gone.Name), new Blob<object?>(null)));
                break;
            case UserRemoved(var user):
                _users.Remove(user);
                break;
        }
    }

    private static string KeyOf(int user, string package) => $"{UserIds.StoragePrefix(user)}usage/{package}";

    private static bool WasUsed(UsageStats total) => total.LaunchCount > 0;

    private static string Time(DateTimeOffset time) => time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private static string Elapsed(TimeSpan time) =>
        $"{(time.TotalHours >= 1 ? $"{(long)time.TotalHours}:" : "")}{time.Minutes:00}:{time.Seconds:00}";

    private UserUsage UsageOf(int user) => _users.GetValueOrDefault(user)
        ?? (_users[user] = new UserUsage(Clock, Kernel.Settings.GetInt("device-services.max-usage-events")));

    private Task SaveAsync(int user, UsageStats total) =>
        Storage.WriteAsync(KeyOf(user, total.PackageName), new Blob<object?>(total));

    private InstalledPackage Known(string package) =>
        Packages.Find(package) ?? throw new ArgumentException($"Unknown package: {package}");

    /// <summary>The app op decides. In its default mode, the permission does.</summary>
    private bool MayRead(string caller) => Policy.ModeOf(UidOfCaller(caller), caller, "GET_USAGE_STATS", AppOpMode.Default) switch
    {
        AppOpMode.Default => PermissionRules.IsGranted(Packages, Binder.CallingUid, $"android.permission.{Permission}"),
        var mode => mode == AppOpMode.Allow,
    };

    private StandbyBucket BucketOf(InstalledPackage package, UsageStats total) =>
        !Uids.IsApp(package.Uid) || Policy.IsWhitelisted(package.Uid) ? StandbyBucket.Exempted
        : total.ForcedBucket ?? (Clock.Now - total.LastTimeUsed).TotalHours switch
        {
            _ when !WasUsed(total) => package.IsSystem ? StandbyBucket.Active : StandbyBucket.Never,
            < 12 => StandbyBucket.Active,
            < 24 => StandbyBucket.WorkingSet,
            < 48 => StandbyBucket.Frequent,
            _ => StandbyBucket.Rare,
        };
}
