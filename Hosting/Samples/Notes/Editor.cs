using AndroidActors.Actors.App;
using AndroidActors.Messages.Content;

namespace AndroidActors.Hosting.Samples.Notes;

/// <summary>Takes typed text, and returns it as its result.</summary>
[Activity]
internal sealed class Editor : Activity
{
    public const string TextKey = "text";

    private string _draft = "";

    protected override Task OnCreateAsync(Bundle? savedState)
    {
        _draft = savedState?.Get<string>(TextKey) ?? "";
        return Task.CompletedTask;
    }

    protected override Task<Bundle> OnSaveInstanceStateAsync() => Task.FromResult(Bundle.Empty.With(TextKey, _draft));

    protected override Task<string> OnDrawAsync() => Task.FromResult($"New note\n> {_draft}_\n[save]");

    protected override Task OnTextInputAsync(string text)
    {
        _draft += text;
        return Task.CompletedTask;
    }

    protected override async Task<bool> OnClickAsync(string target)
    {
        if (target != "save")
            return false;
        SetResult(ActivityResult.Ok, new Intent().WithExtra(TextKey, _draft));
        await FinishAsync();
        return true;
    }
}
