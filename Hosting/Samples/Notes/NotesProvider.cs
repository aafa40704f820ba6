using AndroidActors.Actors.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Hosting.Samples.Notes;

/// <summary>Keeps the notes in preferences, each under its number, and shares them with other apps.</summary>
[ContentProvider(NotesApp.Name, Exported = true)]
internal sealed class NotesProvider : ContentProvider
{
    public const string Text = "text";

    /// <summary>Other processes' calls run beside the main looper.</summary>
    private readonly Lock _gate = new();
    private SharedPreferences _notes = null!;

    protected override async Task OnCreateAsync()
    {
        _notes = await Context.GetSharedPreferencesAsync("notes");
        if (!_notes.Contains("1"))
            _notes.Edit().PutString("1", "Water the plants").Apply();
    }

    protected override Task<Cursor?> OnQueryAsync(
        AndroidUri uri, string[]? projection, string? selection, string[]? selectionArgs, string? sortOrder)
    {
        if (uri != NotesApp.Notes || projection is not null || selection is not null || sortOrder is not null)
            throw new NotSupportedException($"Only the whole of {NotesApp.Notes} can be queried");
        var rows = new Cursor("_id", Text);
        for (var id = 1; _notes.GetString($"{id}") is { } text; id++)
            rows = rows.WithRow(id, text);
        return Task.FromResult<Cursor?>(rows);
    }

    protected override async Task<AndroidUri?> OnInsertAsync(AndroidUri uri, Bundle values)
    {
        if (uri != NotesApp.Notes || values.Get<string>(Text) is not { } text)
            throw new ArgumentException($"A note goes to {NotesApp.Notes}, and needs a {Text}");
        int id;
        lock (_gate)
        {
            id = _notes.Keys.Count() + 1;
            _notes.Edit().PutString($"{id}", text).Apply();
        }
        var note = AndroidUri.Parse($"{uri}/{id}");
        await Context.ContentResolver.NotifyChangeAsync(note);
        return note;
    }
}
