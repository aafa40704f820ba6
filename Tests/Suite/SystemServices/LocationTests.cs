using AndroidActors.Actors.SystemServices.Locations;
using AndroidActors.Messages.SystemServices;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.SystemServices;

public sealed class LocationTests
{
    private const string Grant = "pm grant a.b android.permission.";
    private const string Latitude = @"Location\[-?[0-9]+";

    private static async Task<TestDevice> StartAsync(string granted = "FINE", int sdk = 29)
    {
        var device = await TestDevice.StartAsync(
            Gadget.App("ACCESS_FINE_LOCATION ACCESS_COARSE_LOCATION ACCESS_BACKGROUND_LOCATION", targetSdk: sdk));
        await device.ShAsync($"{Grant}ACCESS_{granted}_LOCATION; tap a.b");
        return device;
    }

    [Theory]
    [InlineData("FINE", "Location[48.858400,-2.294500 hAcc=5]")]
    [InlineData("COARSE", "Location[48.851150,-2.296079 hAcc=2000]")]
    public async Task The_permission_decides_how_exact_the_fix_is(string granted, string seen)
    {
        await using var device = await StartAsync(granted);
        Assert.Equal(
            $"null\n{seen}\nnull",
            await device.ShAsync("app location; location set 48.8584 -2.2945; app location; location clear; app location"));
    }

    [Theory]
    [InlineData(29, "true", "")]
    [InlineData(29, $"{Grant}ACCESS_BACKGROUND_LOCATION", "Location[2")]
    [InlineData(28, "true", "Location[2")]
    [InlineData(28, "pm create-user Ann; am switch-user 10", "")]
    [InlineData(28, "appops set a.b FINE_LOCATION foreground", "")]
    [InlineData(28, "appops set a.b FINE_LOCATION foreground; tap a.b", "Location[2")]
    [InlineData(28, "appops set a.b COARSE_LOCATION ignore; tap a.b", "")]
    [InlineData(28, "settings put secure location_mode 0", "")]
    public async Task A_listener_hears_only_what_its_app_may_know_at_that_moment(int sdk, string commands, string heard)
    {
        await using var device = await StartAsync(sdk: sdk);
        Assert.Equal("Location[1", await device.HeardAsync(Latitude, "location set 1 1; app watch location"));
        Assert.Equal(heard, await device.HeardAsync(Latitude, $"input keyevent HOME; {commands}; location set 2 2"));
    }

    [Fact]
    public async Task A_listener_gets_the_latest_fix_after_its_minimum_time_if_that_is_far_enough()
    {
        await using var device = await StartAsync();
        var heard = new List<double>();
        var updates = await device.InAppAsync("a.b", app => app.LocationManager.RequestLocationUpdatesAsync(
            fix =>
            {
                heard.Add(fix.Latitude);
                return Task.CompletedTask;
            },
            TimeSpan.FromSeconds(10), minDistance: 1000));
        await device.ShAsync("location set 1 0; location set 2 0; location set 3 0; sleep 9");
        Assert.Equal([1], heard);
        await device.ShAsync("sleep 1m; location set 3.008 0; location set 3.01 0; location set 4 0");
        await device.InAppAsync("a.b", _ => updates.DisposeAsync().AsTask());
        Assert.DoesNotContain("a.b", await device.ShAsync("sleep 1m; dumpsys location"));
        Assert.Equal([1, 3, 3.01], heard);
    }

    [Fact]
    public void A_coarse_fix_is_a_valid_place_nearby_anywhere_on_Earth()
    {
        var random = new Random(1);
        for (var i = 0; i < 2000; i++)
        {
            var fix = new Location(Edge(90), Edge(180), 5);
            var coarse = LocationRules.Coarsen(fix);
            Assert.True(coarse is { Latitude: >= -90 and <= 90, Longitude: >= -180 and <= 180 }, $"{coarse}");
            Assert.InRange(LocationRules.Distance(fix, coarse), 0, 2001);
        }

        double Edge(int limit) => Math.Clamp((random.NextDouble() - 0.5) * 2.2 * limit, -limit, limit);
    }

    [Theory]
    [InlineData("app location", "SecurityException")]
    [InlineData("app watch location", "SecurityException")]
    [InlineData("app unwatch location", "has no listener")]
    [InlineData("location set 91 0", "-90 to 90")]
    [InlineData("location set NaN 0", "-90 to 90")]
    [InlineData("location set 1,5 0", "Bad number for LATITUDE")]
    public async Task What_cannot_be_done_is_refused_with_its_cause(string command, string cause)
    {
        await using var device = await StartAsync("BACKGROUND");
        Assert.Contains(cause, (await device.TryAsync(command)).Error);
    }
}
