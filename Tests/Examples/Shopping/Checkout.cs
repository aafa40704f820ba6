using AndroidActors.Actors.App;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace Shopping;

[Activity(LaunchMode = LaunchMode.SingleTop)]
[IntentFilter(Intent.ActionView, Categories = [Intent.CategoryDefault], Schemes = ["shop"], Hosts = ["checkout"])]
public sealed class Checkout : Activity
{
    private string _screen = "Connecting";

    protected override Task OnCreateAsync(Bundle? savedState) =>
        BindServiceAsync(IntentFor<Till>(), new Connection(this), BindFlags.AutoCreate);

    protected override Task<string> OnDrawAsync() => Task.FromResult(_screen);

    private sealed class Connection(Checkout screen) : ServiceConnection
    {
        protected override async Task OnServiceConnectedAsync(ComponentName name, BinderHandle service)
        {
            var saved = await screen.GetSharedPreferencesAsync("list");
            var items = saved.Keys.Select(key => new Item(key, saved.GetInt(key))).ToList();
            var receipt = await Binder.AsInterface<ITill>(service).PayAsync(items, Payment.Card);
            screen._screen = $"{receipt.Total} by {receipt.Payment}";
        }
    }
}
