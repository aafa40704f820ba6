using AndroidActors.Hosting.Samples.Basket;
using AndroidActors.Hosting.TestKit;

namespace AndroidActors.Tests.Samples;

// The tutorial's third part: finding lost state. The basket does not save its coupon.
public sealed class BasketTests() : DeviceTest(BasketApp.Package)
{
    [Fact]
    public async Task An_ordinary_test_does_not_find_the_bug()
    {
        await ShopAsync(Device);
        await Device.RotateAsync();

        await Device.ExpectScreenAsync("Total: 10");
    }

    [Fact]
    public async Task The_check_names_the_first_step_after_which_a_kill_loses_the_coupon()
    {
        // A test of your own would just await the check, and fail with this message.
        var lost = await Assert.ThrowsAsync<LostStateException>(() => ExpectSurvivesKillAtEveryStepAsync(ShopAsync));

        Assert.Equal(3, lost.Step);
        Assert.Equal("""
            State is lost when the app is killed after step 3 (type 'HALF').

            Steps:
              1. open sample.basket
              2. click 'add'
              3. type 'HALF'   <- killed and restored here
              4. click 'add'
            Without the kill, after step 3:
              [BasketScreen]
              Items: 1
              Total: 5
              [add]
            With the kill, after step 3:
              [BasketScreen]
              Items: 1
              Total: 10
              [add]
            """, lost.Message);
    }

    // With an outcome, only that is compared, and only at the end.
    [Fact]
    public Task The_number_of_items_does_survive() =>
        ExpectSurvivesKillAtEveryStepAsync(ShopAsync, outcome: async device => (await device.ScreenAsync()).Split('\n')[0]);

    private static async Task ShopAsync(TestDevice device)
    {
        await device.OpenAsync();
        await device.ClickAsync("add");
        await device.TypeAsync("HALF");
        await device.ClickAsync("add");
    }
}
