using AndroidActors.Actors.Boot;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Settings;

namespace AndroidActors.Actors.SystemServices;

/// <summary>
/// Chooses the package that provides WebView: the user's choice if that is valid, or else the first valid one listed.
/// </summary>
internal sealed class WebViewUpdateService(SystemContext system) : SystemService(system), IWebViewUpdateService, IDumpable
{
    private const string Tag = "WebViewUpdateService";
    private const int MinTargetSdk = 29;

    private static readonly SettingKey Choice = new(SettingKey.Global, "webview_provider");

    private IList<string> _providers = [];
    private string? _chosen;
    private InstalledPackage? _current;
    private bool _prepared;

    public override Task OnStartAsync()
    {
        _providers = Kernel.Settings.GetStringList("webview.providers");
        return PublishAsync<IWebViewUpdateService>();
    }

    public override Task OnSystemReadyAsync()
    {
        _prepared = true;
        Choose();
        if (_current is null)
            Log.Info(Tag, "No valid WebView package is installed");
        return Task.CompletedTask;
    }

    public async Task<string?> ChangeProviderAndSettingAsync(string package)
    {
        EnforceShellOrSystem("changeProviderAndSetting()", "WRITE_SECURE_SETTINGS");
        if (Usable(package) is not null)
            await ProxyOf<ISettingsStore>(Services[ServiceTable.Settings]).PutAsync(Choice, package, Uids.System);
        return _current?.Name;
    }

    public Task<Blob<string>> DumpAsync(string[] arguments) => arguments is not []
        ? throw new ArgumentException("the dump of webviewupdate takes no arguments")
        : Task.FromResult(new Blob<string>(string.Join('\n',
        [
            "Current WebView Update Service state",
            _current is null
                ? "  Current WebView package is null"
                : $"  Current WebView package (name, version): ({_current.Name}, {_current.Info.VersionName})",
            $"  Minimum targetSdkVersion: {MinTargetSdk}",
            "  WebView packages:",
            .. _providers.Select(name => $"    {Describe(name)}"),
            "",
        ])));

    protected override void OnMessage(object message)
    {
        if (message is SettingsChanged changed)
            _chosen = changed.Values.GetValueOrDefault(Choice);
        if (_prepared)
            Choose();
    }

    private void Choose()
    {
        var before = _current?.Name;
        _current = Usable(_chosen) ?? _providers.Select(Usable).FirstOrDefault(package => package is not null);
        if (_current is not null && _current.Name != before)
            Log.Info(Tag, $"WebView is provided by {_current.Name}");
    }

    private InstalledPackage? Usable(string? name) =>
        name is not null && _providers.Contains(name)
            && Packages.Find(name) is { IsEnabled: true, Info.TargetSdk: >= MinTargetSdk } package ? package : null;

    private string Describe(string name)
    {
        if (Packages.Find(name) is not { Info: var info } package)
            return $"{name} is NOT installed.";
        var details =
            $"{name} (versionName: {info.VersionName}, versionCode: {info.VersionCode}, targetSdkVersion: {info.TargetSdk})";
        return info.TargetSdk < MinTargetSdk
            ? $"Invalid package {details}, reason: SDK version too low"
            : $"Valid package {details} is {(package.IsEnabled ? "" : "NOT")} installed/enabled for all users";
    }
}
