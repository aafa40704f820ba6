using AndroidActors.Actors.App;
using AndroidActors.Messages.Content;

namespace AndroidActors.Hosting.Samples.Notes;

/// <summary>Lists the provider's notes, and has the <see cref="Editor"/> write a new one.</summary>
[Activity(MainLauncher = true, Label = "Notes")]
internal sealed class NoteList : Activity
{
    private const int NewNote = 1;

    private readonly Observer _observer;
    private string[] _lines = [];

    public NoteList() => _observer = new Observer(this);

    protected override async Task OnStartAsync()
    {
        await ContentResolver.RegisterContentObserverAsync(NotesApp.Notes, notifyForDescendants: true, _observer);
        await LoadAsync();
    }

    protected override Task OnStopAsync() => ContentResolver.UnregisterContentObserverAsync(_observer);

    protected override Task<string> OnDrawAsync() => Task.FromResult(string.Join('\n', ["Notes", .. _lines, "[new]"]));

    protected override async Task<bool> OnClickAsync(string target)
    {
        if (target != "new")
            return false;
        await StartActivityForResultAsync(IntentFor<Editor>(), NewNote);
        return true;
    }

    protected override async Task OnActivityResultAsync(ActivityResult result)
    {
        if (result is { RequestCode: NewNote, ResultCode: ActivityResult.Ok }
            && result.Data?.Extras.Get<string>(Editor.TextKey) is { Length: > 0 } note)
        {
            await ContentResolver.InsertAsync(NotesApp.Notes, Bundle.Empty.With(NotesProvider.Text, note));
        }
    }

    private async Task LoadAsync()
    {
        if (await ContentResolver.QueryAsync(NotesApp.Notes) is { } rows)
            _lines = [.. Enumerable.Range(0, rows.Count).Select(row => $"- {rows[row, NotesProvider.Text]}")];
    }

    private sealed class Observer(NoteList list) : ContentObserver
    {
        protected override Task OnChangeAsync(AndroidUri uri) => list.LoadAsync();
    }
}
