using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.App;

/// <summary>
/// Stands between an app and the system: each of its components is created through it, and each start that it makes passes
/// through it. Override a member to observe that, or to do something else in its place. One instance serves all processes of
/// the app, on their threads. What it throws, the app has thrown.
/// </summary>
public class Instrumentation
{
    /// <summary>Gives a process its Application. <paramref name="create"/> makes the usual one.</summary>
    protected internal virtual Application NewApplication(ComponentName name, Func<Application> create) => create();

    /// <summary>Gives a new activity. <paramref name="create"/> makes the usual one: the app's class, or a stand-in.</summary>
    protected internal virtual Activity NewActivity(ComponentName name, Intent intent, Func<Activity> create) => create();

    /// <summary>Gives a new service. <paramref name="create"/> makes the usual one.</summary>
    protected internal virtual Service NewService(ComponentName name, Func<Service> create) => create();

    /// <summary>Gives a declared receiver for one broadcast. <paramref name="create"/> makes the usual one.</summary>
    protected internal virtual BroadcastReceiver NewReceiver(ComponentName name, Intent intent, Func<BroadcastReceiver> create) =>
        create();

    /// <summary>Gives a new provider. <paramref name="create"/> makes the usual one.</summary>
    protected internal virtual ContentProvider NewProvider(ComponentName name, Func<ContentProvider> create) => create();

    /// <summary>The app starts an activity.</summary>
    /// <param name="who">The component that does.</param>
    /// <param name="intent">What it asks for.</param>
    /// <param name="requestCode">Negative if it wants no result.</param>
    /// <param name="start">Passes an intent on to the system. Unless this is called, nothing starts.</param>
    /// <returns>Null, or a result that the caller gets in the started activity's place, under its own request code.</returns>
    protected internal virtual async Task<ActivityResult?> ExecStartActivityAsync(
        Context who, Intent intent, int requestCode, Func<Intent, Task> start)
    {
        await start(intent);
        return null;
    }

    /// <summary>The app starts a service. <paramref name="start"/> passes an intent on to the system.</summary>
    /// <returns>What the app is told has started.</returns>
    protected internal virtual Task<ComponentName?> ExecStartServiceAsync(
        Context who, Intent intent, Func<Intent, Task<ComponentName?>> start) => start(intent);

    /// <summary>The app binds to a service. <paramref name="bind"/> passes an intent on to the system.</summary>
    /// <returns>Whether the app is told that there is such a service.</returns>
    protected internal virtual Task<bool> ExecBindServiceAsync(Context who, Intent intent, Func<Intent, Task<bool>> bind) =>
        bind(intent);

    /// <summary>The app sends a broadcast. <paramref name="send"/> passes an intent on to the system.</summary>
    protected internal virtual Task ExecSendBroadcastAsync(Context who, Intent intent, Func<Intent, Task> send) => send(intent);
}
