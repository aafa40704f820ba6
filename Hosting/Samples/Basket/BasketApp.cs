using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Samples.Basket;

/// <summary>A shop's basket with a deliberate bug, for the kill-at-every-step check to find.</summary>
public static class BasketApp
{
    /// <summary>The app, ready to install.</summary>
    public static AppPackage Package => AppPackage.FromTypes("sample.basket", typeof(BasketScreen));
}
