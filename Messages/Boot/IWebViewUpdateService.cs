using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Boot;

/// <summary>Which package provides WebView.</summary>
[BinderInterface("android.webkit.IWebViewUpdateService", "webviewupdate")]
internal interface IWebViewUpdateService
{
    /// <summary>Makes it the user's choice if it is valid. Returns the provider from now on, or null if there is none.</summary>
    Task<string?> ChangeProviderAndSettingAsync(string package);
}
