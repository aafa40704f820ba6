using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Messages.App;

/// <summary>How the system calls an app process. Each call becomes a message on its main looper.</summary>
[BinderInterface("android.app.IApplicationThread")]
internal interface IApplicationThread
{
    /// <summary>The providers are created in this order, and published before Application.onCreate.</summary>
    void BindApplication(ApplicationInfo application, ProviderLaunch[] providers, Bundle coreSettings);

    void SetCoreSettings(Bundle coreSettings);

    /// <summary>Its stand-ins have new instructions. Takes effect at once, even if the main looper is busy.</summary>
    void UpdateApplication(ApplicationInfo application);

    void ScheduleTransaction(ClientTransaction transaction);

    /// <summary>Completes when the activity has handled the event.</summary>
    Task DispatchInputAsync(int token, InputEvent input);

    /// <summary>Has an activity do what the <c>app</c> command asks, and returns what is to be printed.</summary>
    Task<string> PerformAsync(int token, AppCommand command);
}

/// <summary>What a process needs in order to run a package's components.</summary>
internal sealed record ApplicationInfo(
    string Package, int TargetSdk, string? ApplicationClass, ImmutableDictionary<string, string> Code,
    ImmutableDictionary<string, ImmutableDictionary<string, string>> StandIns) : IParcelable
{
    public static ApplicationInfo Of(InstalledPackage package) =>
        new(package.Name, package.Info.TargetSdk, package.Info.ApplicationClass, package.Info.Code, package.StandIns);

    public override string ToString() => $"ApplicationInfo{{{Package}}}";
}

/// <summary>A key, or text that was typed.</summary>
internal sealed record InputEvent(int KeyCode, string? Text = null) : IParcelable
{
    public const int Home = 3;
    public const int Back = 4;
    public const int Power = 26;
    public const int Menu = 82;
    public const int Sleep = 223;
    public const int WakeUp = 224;

    public override string ToString() => Text is null ? $"key {KeyCode}" : $"text '{Text}'";
}

[BinderInterface("android.hardware.input.IInputManager", "input")]
internal interface IInputManager
{
    /// <summary>Completes when the event is on its way.</summary>
    Task InjectAsync(InputEvent input);
}
