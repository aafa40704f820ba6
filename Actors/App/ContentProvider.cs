using AndroidActors.Messages.Content;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.App;

/// <summary>
/// Shares an app's data under its authorities. <see cref="OnCreateAsync"/> runs on the main looper. The other callbacks run on
/// the
/// Binder thread, or on the caller's thread within the process, so they may overlap each other and the main looper. What they
/// throw goes to the caller.
/// </summary>
public abstract class ContentProvider
{
    private Context? _context;

    /// <summary>The app's context. It works from <see cref="OnCreateAsync"/> on.</summary>
    public Context Context
    {
        get => _context
            ?? throw new InvalidOperationException($"{GetType().Name} has no context yet. Use it from OnCreateAsync on.");
        internal set => _context = value;
    }

    /// <summary>Runs as the process starts, before <see cref="Application.OnCreateAsync"/>.</summary>
    protected internal virtual Task OnCreateAsync() => Task.CompletedTask;

    /// <summary>The system asks the process to give memory back, or its UI is no longer shown. Runs on the main looper.</summary>
    protected internal virtual Task OnTrimMemoryAsync(TrimMemoryLevel level) => Task.CompletedTask;

    /// <summary>Returns rows. The caller may read the URI.</summary>
    protected internal virtual Task<Cursor?> OnQueryAsync(
        AndroidUri uri, string[]? projection, string? selection, string[]? selectionArgs, string? sortOrder) =>
            throw Unsupported("query");

    /// <summary>Adds a row, and returns its URI. The caller may write the URI.</summary>
    protected internal virtual Task<AndroidUri?> OnInsertAsync(AndroidUri uri, Bundle values) => throw Unsupported("insert");

    /// <summary>Changes rows, and returns how many. The caller may write the URI.</summary>
    protected internal virtual Task<int> OnUpdateAsync(
        AndroidUri uri, Bundle values, string? selection, string[]? selectionArgs) =>
        throw Unsupported("update");

    /// <summary>Removes rows, and returns how many. The caller may write the URI.</summary>
    protected internal virtual Task<int> OnDeleteAsync(AndroidUri uri, string? selection, string[]? selectionArgs) =>
        throw Unsupported("delete");

    /// <summary>Runs a method of the provider's own. As on Android, whoever may use any part of the provider gets here.</summary>
    protected internal virtual Task<Bundle?> OnCallAsync(string method, string? arg, Bundle? extras) =>
        Task.FromResult<Bundle?>(null);

    /// <summary>Returns the MIME type of the URI. Every app may ask, even if the provider is not exported.</summary>
    protected internal virtual Task<string?> OnGetTypeAsync(AndroidUri uri) => Task.FromResult<string?>(null);

    private NotSupportedException Unsupported(string operation) => new($"{GetType().Name} does not support {operation}");
}
