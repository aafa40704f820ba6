using System.Text;
using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Device.Storage;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Tests.Support;
using Microsoft.Data.Sqlite;

namespace AndroidActors.Tests.Storage;

public sealed class StoreTests : IDisposable
{
    private const string Change = "pm disable a.b/.Detail; pm grant a.b android.permission.CAMERA; "
        + "settings put global colour 'sea \"green\"'; setprop persist.mood calm; setprop passing.mood cross";

    private const string Look = "pm list packages -U -3; cmd package resolve-activity --brief -n a.b/.Detail; "
        + "dumpsys package a.b | grep -c 'CAMERA: granted=true'; settings get global colour; "
        + "getprop persist.mood; getprop passing.mood";

    private const string Seen = "package:a.b uid:{0}\nNo activity found\n1\nsea \"green\"\ncalm";

    private static readonly AppPackage App = TestDevice.App(
        $"""<activity android:name=".Main">{TestDevice.Icon}</activity><activity android:name=".Detail"/>""",
        before: """<uses-permission android:name="android.permission.CAMERA"/>""");

    private readonly Scratch _scratch = new();

    private string Database => Path.Combine(_scratch.Folder, "device.db");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public Task A_data_folder_keeps_what_was_acknowledged() => KeepsAsync(builder => builder.UseDataDirectory(_scratch.Folder));

    [SkippableFact]
    public async Task PostgreSQL_keeps_what_was_acknowledged()
    {
        using var postgres = new Postgres();
        await KeepsAsync(builder => builder.UsePostgreSql(postgres.ConnectionString));
    }

    [Fact]
    public async Task A_snapshot_takes_the_place_of_old_writes_and_loses_none()
    {
        await using (var device = await OpenAsync("android.storage.compact-after = 1KiB"))
            await device.ShAsync("i=0; while [ $i -lt 150 ]; do settings put global k$((i % 3)) $i; i=$((i + 1)); done");

        Assert.InRange((long)Sql("SELECT count(*) FROM journal")!, 1, 100);
        await using var again = await OpenAsync();
        Assert.Equal(
            "147\n148\n149", await again.ShAsync("settings get global k0; settings get global k1; settings get global k2"));
    }

    [Theory]
    [InlineData("UPDATE journal SET message = CAST(replace(CAST(message AS TEXT), '\"format\":1', '\"format\":2') AS BLOB)",
        "a newer release wrote it, in format 2")]
    [InlineData(
        "UPDATE journal SET message = CAST(replace(CAST(message AS TEXT), 'calm', 'clam') AS BLOB)",
        "does not match its checksum")]
    [InlineData("UPDATE journal SET message = substr(message, 1, 40) WHERE sequence_number = 2", "it is damaged")]
    [InlineData("DELETE FROM journal WHERE sequence_number = 2", "entry 2 is missing")]
    public async Task A_newer_or_damaged_journal_is_refused_and_left_as_it_is(string damage, string cause)
    {
        await FillAsync();
        Sql(damage);
        await AssertRefusedAsync(cause);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4096)]
    public async Task A_damaged_file_is_refused_and_left_as_it_is(int offset)
    {
        await FillAsync();
        var bytes = await File.ReadAllBytesAsync(Database);
        bytes.AsSpan(offset, 4096).Fill(0x5A);
        await File.WriteAllBytesAsync(Database, bytes);
        await AssertRefusedAsync("device.db is damaged");
    }

    [Fact]
    public async Task A_file_that_was_emptied_is_not_taken_for_a_new_device()
    {
        await FillAsync();
        await File.WriteAllBytesAsync(Database, []);
        await AssertRefusedAsync("device.db is damaged");
    }

    [Fact]
    public async Task A_path_that_is_a_file_is_refused()
    {
        var file = _scratch.Write("notes.txt", "mine");
        var failure = await Assert.ThrowsAsync<DeviceException>(
            () => TestDevice.StartAsync(builder => builder.UseDataDirectory(file)));
        Assert.StartsWith($"Cannot open the data folder {file}", failure.Message, StringComparison.Ordinal);
        Assert.Equal("mine", await File.ReadAllTextAsync(file));
    }

    [SkippableFact]
    public async Task A_full_disk_fails_the_command_and_loses_nothing()
    {
        var unshare = Outside.Tool("unshare");
        var disk = Directory.CreateDirectory(Path.Combine(_scratch.Folder, "disk")).FullName;
        var script = _scratch.Write("full.sh", """
            mount -t tmpfs -o size=256k disk "$2" || exit 77
            "$1" run --data "$2" -c 'settings put global early yes'
            "$1" run --data "$2" --keep-going \
                -c "pm install '$3'; pm list packages -3; settings put global late yes; pidof system_server | wc -l"
            "$1" run --data "$2" -c 'settings get global early; settings get global late; pm list packages -3'
            """);
        using var run = new Cli(unshare, ["-rm", "sh", script, Cli.Program, disk, Outside.ApiDemos]);
        var result = await run.FinishAsync();

        Skip.If(
            result.ExitCode == 77 || result.Error.StartsWith("unshare", StringComparison.Ordinal),
            "Needs to mount a small tmpfs.");
        Assert.Matches(@"^Failure \[INSTALL_FAILED_INSUFFICIENT_STORAGE: .*disk is full.*\]\n1\nyes\nyes\n$", result.Output);
    }

    [SkippableFact]
    public void A_real_package_is_stored_with_all_that_was_read_of_it()
    {
        var package = new InstalledPackage(PackageParser.ParsePath(Outside.ApiDemos, new ParseOptions()).Info, 10001);
        var stored = StoredEntry.Of("package", package);
        var read = (InstalledPackage)StoredEntry.Parse(stored.Json).Single().Value!;

        Assert.Equal(stored.Json, StoredEntry.Of("package", read).Json);
        Assert.Equal(Filters(package).Select(filter => filter.Line), Filters(read).Select(filter => filter.Line));
        Assert.Equal(
            package.Info.Components.Select(component => component.Name),
            read.Info.Components.Select(component => component.Name));

        static IEnumerable<IntentFilter> Filters(InstalledPackage of) =>
            of.Info.Components.SelectMany(component => component.Filters);
    }

    [Fact]
    public void Extras_keep_their_types()
    {
        var intent = new Intent("x", AndroidUri.Parse("a:b c")).WithExtra("long", 1L).WithExtra("ints", new[] { 1, 2 })
            .WithExtra("nested", Bundle.Empty.With("name", new ComponentName("a.b", "a.b.C"))).WithExtra("nothing", null);
        var json = StoredEntry.Of("intent", intent).Json;
        var read = (Intent)StoredEntry.Parse(json).Single().Value!;

        Assert.StartsWith("{\"format\":1,", Encoding.UTF8.GetString(json), StringComparison.Ordinal);
        Assert.Equal(
            (intent.ToString(), intent.Extras.ToString(), 1L),
            (read.ToString(), read.Extras.ToString(), read.Extras.Get<long>("long")));
    }

    private static async Task KeepsAsync(Action<DeviceBuilder> store)
    {
        string uid;
        await using (var first = await TestDevice.StartAsync(store, App))
        {
            await first.ShAsync(Change);
            uid = (await first.ShAsync("pm list packages -U -3")).Split("uid:")[1];
            var taken = await Assert.ThrowsAsync<DeviceException>(() => TestDevice.StartAsync(store));
            Assert.Contains("in use by another device", taken.Message, StringComparison.Ordinal);
        }
        await using var second = await TestDevice.StartAsync(store);
        Assert.Equal(Seen.Replace("{0}", uid, StringComparison.Ordinal), await second.ShAsync(Look));
    }

    private Task<TestDevice> OpenAsync(string config = "") =>
        TestDevice.StartAsync(builder => builder.UseDataDirectory(_scratch.Folder).Configure(config));

    private async Task FillAsync()
    {
        await using var device = await OpenAsync();
        await device.Device.InstallAsync(App);
        await device.ShAsync(Change);
    }

    private async Task AssertRefusedAsync(string cause)
    {
        var before = await File.ReadAllBytesAsync(Database);
        var failure = await Assert.ThrowsAsync<DeviceException>(() => OpenAsync());
        Assert.StartsWith($"Cannot open the data folder {_scratch.Folder}: ", failure.Message, StringComparison.Ordinal);
        Assert.Contains(cause, failure.Message, StringComparison.Ordinal);
        Assert.Equal(before, await File.ReadAllBytesAsync(Database));
    }

    private object? Sql(string text)
    {
        using var connection = new SqliteConnection($"Data Source={Database};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(text, connection);
        return command.ExecuteScalar();
    }
}
