using AndroidActors.Actors.App;
using AndroidActors.Messages.Content;

namespace Extras;

public sealed class FakeCamera : Instrumentation
{
    protected override async Task<ActivityResult?> ExecStartActivityAsync(
        Context who, Intent intent, int requestCode, Func<Intent, Task> start)
    {
        if (intent.Action == "android.media.action.IMAGE_CAPTURE")
            return new ActivityResult(requestCode, ActivityResult.Ok, new Intent().WithExtra("photo", "cat.jpg"));
        await start(intent);
        return null;
    }
}
