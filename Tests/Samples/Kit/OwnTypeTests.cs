using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.TestKit;
using Shopping;

namespace AndroidActors.Tests.Samples.Kit;

public sealed class OwnTypeTests() : DeviceTest(AppPackage.FromAssembly(typeof(Till).Assembly))
{
    [Fact]
    public async Task A_probe_reads_and_answers_with_the_apps_own_types()
    {
        await Device.OpenAsync();
        await Device.ShellAsync("input text tea");
        var till = Device.CallsTo<ITill>().Intercept();

        await Device.ClickAsync("checkout");

        var call = await till.ExpectMsgAsync<BinderCall>();
        Assert.Equal([new Item("tea", 1)], call.Get<IReadOnlyList<Item>>());
        Assert.Equal(Payment.Card, call.Arguments[1]);
        await call.ReplyAsync(new Receipt(9m, Payment.Cash));
        await Device.ExpectScreenAsync("9 by Cash");
    }
}
