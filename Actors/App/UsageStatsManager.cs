using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App;

/// <summary>How this user's apps have been used. Without PACKAGE_USAGE_STATS or its app op, the lists are empty.</summary>
public sealed class UsageStatsManager
{
    private readonly Context _context;

    internal UsageStatsManager(Context context) => _context = context;

    private ValueTask<IUsageStatsManager> Service => _context.SystemServiceAsync<IUsageStatsManager>();

    /// <summary>The totals of each package that has been used, by name.</summary>
    public async Task<IReadOnlyList<UsageStats>> QueryUsageStatsAsync() =>
        (await (await Service).QueryUsageStatsAsync(_context.PackageName)).Value;

    /// <summary>The latest events, oldest first.</summary>
    public async Task<IReadOnlyList<UsageEvent>> QueryEventsAsync() =>
        (await (await Service).QueryEventsAsync(_context.PackageName)).Value;

    /// <summary>This app's own bucket. It needs no permission.</summary>
    public async Task<StandbyBucket> GetAppStandbyBucketAsync() =>
        await (await Service).GetStandbyBucketAsync(_context.PackageName);
}
