using System.Diagnostics.CodeAnalysis;
using AndroidActors.Actors.App.Activities;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.App;

/// <summary>Stands between an app and the system: every component is created, and every activity started, through it.</summary>
[SuppressMessage("Performance", "CA1822", Justification = "Each process has its own, as on Android.")]
internal sealed class Instrumentation
{
    public Task CallApplicationOnCreateAsync(Application application) => application.OnCreateAsync();

    public Activity NewActivity(LoadedPackage package, ActivityInfo activity) =>
        package.Instantiate<Activity>(activity.RealName.ClassName, () => new StandInActivity());

    /// <summary>Calls the activity task manager, and turns its refusals into Android's exceptions.</summary>
    public async Task ExecStartActivityAsync(Context who, StartRequest request)
    {
        // Whoever is sent a stream may read it, whether or not the sender has thought of the flag.
        var intent = request.Intent.SharedStreams is [] ? request.Intent : request.Intent.WithFlags(IntentFlags.GrantReadUriPermission);
        request = request with { Intent = intent, ResolvedType = (await who.ContentResolver.WithResolvedTypeAsync(intent)).Type };
        switch (await who.Package.Thread.ActivityTaskManager.StartActivityAsync(request))
        {
            case StartResult.IntentNotResolved or StartResult.ClassNotFound:
                throw new ActivityNotFoundException(intent.Component is null
                    ? $"No Activity found to handle {intent}"
                    : $"Unable to find explicit activity class {{{intent.Component.Flatten()}}}; "
                        + "have you declared this activity in your AndroidManifest.xml?");
            case StartResult.ForwardAndRequestConflict:
                throw new InvalidOperationException("FORWARD_RESULT_FLAG used while also requesting a result");
        }
    }
}

/// <summary>No installed, enabled activity matches an intent.</summary>
/// <param name="message">Which intent.</param>
public sealed class ActivityNotFoundException(string message) : Exception(message);
