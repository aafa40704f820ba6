using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Content;

namespace AndroidActors.Hosting.Samples.Notes;

/// <summary>A notes app: two screens that survive the death of their process, and a provider that keeps the notes.</summary>
public static class NotesApp
{
    /// <summary>The name of its package, of its process, and its provider's authority.</summary>
    public const string Name = "sample.notes";

    /// <summary>The notes, in the column <c>text</c>.</summary>
    public static AndroidUri Notes { get; } = AndroidUri.Parse($"content://{Name}/notes");

    /// <summary>The app, ready to install.</summary>
    public static AppPackage Package => AppPackage.FromTypes(Name, typeof(NoteList), typeof(Editor), typeof(NotesProvider));
}
