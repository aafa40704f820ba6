using AndroidActors.Actors.App;
using AndroidActors.Messages.Content;

namespace AndroidActors.Hosting.Samples.Notes;

/// <summary>Lists the notes, and has the <see cref="Editor"/> write a new one. They last as long as the task does.</summary>
internal sealed class NoteList : Activity
{
    private const string NotesKey = "notes";
    private const int NewNote = 1;

    private string[] _notes = ["Water the plants"];

    protected override Task OnCreateAsync(Bundle? savedState)
    {
        _notes = savedState?.Get<string[]>(NotesKey) ?? _notes;
        return Task.CompletedTask;
    }

    protected override Task<Bundle> OnSaveInstanceStateAsync() => Task.FromResult(Bundle.Empty.With(NotesKey, _notes));

    protected override Task<string> OnDrawAsync() =>
        Task.FromResult(string.Join('\n', ["Notes", .. _notes.Select(note => $"- {note}"), "[new]"]));

    protected override async Task<bool> OnClickAsync(string target)
    {
        if (target != "new")
            return false;
        await StartActivityForResultAsync(Intent.For(ComponentName.Relative(PackageName, ".Editor")), NewNote);
        return true;
    }

    protected override Task OnActivityResultAsync(ActivityResult result)
    {
        if (result is { RequestCode: NewNote, ResultCode: ActivityResult.Ok }
            && result.Data?.Extras.Get<string>(Editor.TextKey) is { Length: > 0 } note)
        {
            _notes = [.. _notes, note];
        }
        return Task.CompletedTask;
    }
}
