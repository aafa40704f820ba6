using System.Text.Json.Nodes;
using AndroidActors.Hosting.Device.Storage;
using AndroidActors.Tests.Support;
using Microsoft.Data.Sqlite;

namespace AndroidActors.Tests.Storage;

/// <summary>A device that the first release stored. Every later one must open it, whole. Never make the fixture again.</summary>
public sealed class FixtureTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public FixtureTests() =>
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Storage", "Fixtures", "format-1", "device.db"), Database);

    private string Database => Path.Combine(_scratch.Folder, "device.db");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Format_1_opens_with_all_that_it_had()
    {
        (string Command, string Seen)[] facts =
        [
            ("pm list packages -U -3 --show-versioncode", "package:com.shop versionCode:7 uid:10002"),
            ("pm resolve-activity --brief -a android.intent.action.VIEW -d https://shop.example:8443/item/1", "com.shop/.Main"),
            ("pm resolve-activity --brief -n com.shop/.Old", "No activity found"),
            ("pm resolve-activity --brief -a android.intent.action.SEND -t text/plain", "com.mail/.Write"),
            ("dumpsys package com.shop", "CAMERA: granted=true"),
            ("appops get com.mail RUN_IN_BACKGROUND", "ignore"),
            ("dumpsys deviceidle whitelist", "user,com.shop,10002"),
            ("dumpsys activity permissions", "content://shop/items/1"),
            ("dumpsys usagestats", "package=com.shop totalTimeUsed=\"01:30\""),
            ("dumpsys dropbox", "data_app_anr"),
            ("dumpsys ifw", "quiet:1 broadcast block=true"),
            ("settings get global colour; settings get secure size; getprop persist.mood", "sea \"green\"\n3\ncalm"),
            ("pm list users", "UserInfo{10:Guest:"),
            ("tap sample.notes; app screen", "Buy oat milk"),
            ("am start-user 10; settings --user 10 get secure size", "4"),
            ("pm list packages --user 10 -3", "com.shop"),
            ("tap com.shop; app start-service -n com.shop/.Sync; kill $(pidof com.shop:sync); sleep 1; logcat -d", "flags=1"),
        ];
        // Old reports must not have expired, however long ago the fixture was made.
        await using var device = await TestDevice.StartAsync(builder =>
            builder.UseDataDirectory(_scratch.Folder).Configure("android.dropbox.max-age = 100000d"));

        foreach (var (command, seen) in facts)
            Assert.Contains(seen, await device.ShAsync(command));
    }

    [Fact]
    public void Format_1_loses_no_value_when_its_entries_are_written_again()
    {
        using var connection = new SqliteConnection($"Data Source={Database};Pooling=false");
        connection.Open();
        using var rows = new SqliteCommand("SELECT message FROM journal", connection).ExecuteReader();
        Assert.True(rows.HasRows);
        while (rows.Read())
        {
            var stored = Assert.Single(StoredEntry.Parse((byte[])rows[0]));
            var again = StoredEntry.Of(stored.Key, stored.Value);
            AssertKeeps(JsonNode.Parse(stored.Json)!["entry"], JsonNode.Parse(again.Json)!["entry"]);
        }
    }

    /// <summary>Members may have been added since. A set's items may come in another order.</summary>
    private static void AssertKeeps(JsonNode? old, JsonNode? now)
    {
        if (old is JsonObject members)
            Assert.All(members, member => AssertKeeps(member.Value, now?[member.Key]));
        else if (old is JsonArray items && items.All(item => item is JsonValue))
            Assert.Equal(items.Select(item => $"{item}").Order(), now!.AsArray().Select(item => $"{item}").Order());
        else if (old is JsonArray records)
            Assert.All(records, (record, index) => AssertKeeps(record, now![index]));
        else
            Assert.True(JsonNode.DeepEquals(old, now), $"{old?.GetPath()} was {old}, and is now {now}.");
    }
}
