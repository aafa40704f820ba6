using AndroidActors.Actors.Os;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>The standby buckets, with Android 10's output.</summary>
internal static class UsageVerbs
{
    private const string Buckets = "active|working_set|frequent|rare|never";

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("am get-standby-bucket", "[--user USER] [PACKAGE]", "Prints a package's bucket, or every one's", GetAsync),
        new("am set-standby-bucket", $"[--user USER] PACKAGE {Buckets}", "Puts it into a bucket until its next use", SetAsync),
    ];

    private static async Task GetAsync(Call call)
    {
        _ = call.Args.Take("--user") && call.ReadUser();
        var usage = await call.ServiceAsync<IUsageStatsManager>();
        if (!call.Args.IsEmpty)
        {
            call.Print($"{(int)await usage.GetStandbyBucketAsync(call.Only("PACKAGE"))}");
            return;
        }
        foreach (var package in (await (await call.ServiceAsync<IPackageManager>()).ListPackagesAsync()).Value)
            call.Print($"{package.Name}: {(int)await usage.GetStandbyBucketAsync(package.Name)}");
    }

    private static async Task SetAsync(Call call)
    {
        _ = call.Args.Take("--user") && call.ReadUser();
        var (package, word) = (call.Args.NextRequired("PACKAGE"), call.Only(Buckets));
        var bucket = Enum.GetValues<StandbyBucket>()
            .Where(each => word == $"{(int)each}" || word.Equals(ConstantName.Of(each), StringComparison.OrdinalIgnoreCase))
            .ToArray() is [var named] ? named : throw call.Error($"Unknown bucket: {word}. Use {Buckets}");
        await (await call.ServiceAsync<IUsageStatsManager>()).SetStandbyBucketAsync(package, bucket);
    }
}
