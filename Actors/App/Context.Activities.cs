using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.App;

public abstract partial class Context
{
    /// <summary>Every start of an activity by an app comes through here.</summary>
    internal async Task ExecStartActivityAsync(StartRequest request)
    {
        ArgumentNullException.ThrowIfNull(request.Intent, "intent");
        var made = await Package.Instrumentation.ExecStartActivityAsync(
            this, request.Intent, request.RequestCode, intent => SendStartAsync(request with { Intent = intent }));
        if (made is not null && request.RequestCode >= 0 && this is Activity caller)
            Package.Thread.Activities.ScheduleResult(caller.Record, made with { RequestCode = request.RequestCode });
    }

    /// <summary>Calls the activity task manager, and turns its refusals into Android's exceptions.</summary>
    private async Task SendStartAsync(StartRequest request)
    {
        // Whoever is sent a stream may read it, whether or not the sender has thought of the flag.
        var intent = request.Intent;
        intent = intent.SharedStreams is [] ? intent : intent.WithFlags(IntentFlags.GrantReadUriPermission);
        request = request with { Intent = intent, ResolvedType = (await ContentResolver.WithResolvedTypeAsync(intent)).Type };
        switch (await Package.Thread.ActivityTaskManager.StartActivityAsync(request))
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
