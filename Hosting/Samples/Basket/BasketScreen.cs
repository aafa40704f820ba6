using AndroidActors.Actors.App;
using AndroidActors.Messages.Content;

namespace AndroidActors.Hosting.Samples.Basket;

/// <summary>Saves the number of items, but not the coupon. It handles rotation itself, so turning it hides the bug.</summary>
[Activity(MainLauncher = true, Label = "Basket", ConfigChanges = ConfigChanges.Orientation | ConfigChanges.ScreenSize)]
internal sealed class BasketScreen : Activity
{
    private const string ItemsKey = "items";

    private int _items;
    private string _coupon = "";

    protected override Task OnCreateAsync(Bundle? savedState)
    {
        _items = savedState?.Get<int>(ItemsKey) ?? 0;
        return Task.CompletedTask;
    }

    protected override Task<Bundle> OnSaveInstanceStateAsync() => Task.FromResult(Bundle.Empty.With(ItemsKey, _items));

    protected override Task<string> OnDrawAsync() =>
        Task.FromResult($"Items: {_items}\nTotal: {_items * (_coupon == "HALF" ? 5 : 10)}\n[add]");

    protected override Task OnTextInputAsync(string text)
    {
        _coupon += text;
        return Task.CompletedTask;
    }

    protected override Task<bool> OnClickAsync(string target)
    {
        _items += target == "add" ? 1 : 0;
        return Task.FromResult(target == "add");
    }
}
