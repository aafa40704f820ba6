using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.App;

/// <summary>A component's way to the system. Its members work once the first callback has begun, not in a constructor.</summary>
public abstract partial class Context
{
    private LoadedPackage? _package;

    private protected Context()
    {
    }

    /// <summary>The name of the app's package.</summary>
    public string PackageName => Package.Info.Package;

    /// <summary>The one Application of this package in this process.</summary>
    public Application ApplicationContext => Package.Application;

    /// <summary>The looper that runs the callbacks of all components in this process.</summary>
    public Looper MainLooper => Package.Thread.Looper;

    /// <summary>Answers questions about installed packages.</summary>
    public PackageManager PackageManager => new(Package.Thread.Process, ContentResolver);

    internal bool IsAttached => _package is not null;

    internal LoadedPackage Package =>
        _package ?? throw new InvalidOperationException($"{GetType().Name} has no context yet. Use it from OnCreateAsync on.");

    /// <summary>An explicit intent for a component of this app.</summary>
    /// <exception cref="ArgumentException"><typeparamref name="T"/> is not declared in this app.</exception>
    public Intent IntentFor<T>() where T : class =>
        Intent.For(LoadedPackage.ComponentOf(PackageName, Package.Info.Code, typeof(T)));

    /// <summary>The app's preferences of this name. Within a process, a name always gives the same object.</summary>
    /// <exception cref="ArgumentException">The name is no file name.</exception>
    /// <exception cref="InvalidOperationException">The user is not unlocked yet.</exception>
    public Task<SharedPreferences> GetSharedPreferencesAsync(string name) => Package.Preferences.OpenAsync(name);

    /// <summary>Starts an activity. Outside an activity, the intent needs <see cref="IntentFlags.ActivityNewTask"/>.</summary>
    /// <exception cref="ActivityNotFoundException">No activity matches.</exception>
    /// <exception cref="System.Security.SecurityException">It is not exported, or needs a permission.</exception>
    public virtual Task StartActivityAsync(Intent intent)
    {
        // Android lost this check for apps that target 24 to 27.
        if (!intent.Has(IntentFlags.ActivityNewTask) && Package.Info.TargetSdk is < 24 or >= 28)
            throw new InvalidOperationException(
                "Calling startActivity() from outside of an Activity context requires FLAG_ACTIVITY_NEW_TASK.");
        return ExecStartActivityAsync(new StartRequest(intent));
    }

    internal void Attach(LoadedPackage package) => _package = package;
}
