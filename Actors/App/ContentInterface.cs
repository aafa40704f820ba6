using AndroidActors.Messages.Content;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.App;

/// <summary>
/// The operations on content. Each throws a <see cref="System.Security.SecurityException"/> if the caller lacks a permission, and
/// passes on what the provider throws.
/// </summary>
public abstract class ContentInterface
{
    private protected ContentInterface()
    {
    }

    /// <summary>Returns the rows at the URI.</summary>
    /// <param name="uri">A <c>content:</c> URI.</param>
    /// <param name="projection">The columns; null for all.</param>
    /// <param name="selection">A condition on the rows, in which <c>?</c> stands for an argument.</param>
    /// <param name="selectionArgs">Those arguments.</param>
    /// <param name="sortOrder">The columns to sort by.</param>
    public Task<Cursor?> QueryAsync(
        AndroidUri uri, string[]? projection = null, string? selection = null, string[]? selectionArgs = null,
        string? sortOrder = null) =>
        UseAsync(ContentAction.Query, uri, provider => provider.QueryAsync(uri, projection, selection, selectionArgs, sortOrder),
            null);

    /// <summary>Adds a row, and returns its URI.</summary>
    public Task<AndroidUri?> InsertAsync(AndroidUri uri, Bundle values) =>
        UseAsync(ContentAction.Insert, uri, provider => provider.InsertAsync(uri, values), null);

    /// <summary>Changes rows, and returns how many.</summary>
    public Task<int> UpdateAsync(AndroidUri uri, Bundle values, string? selection = null, string[]? selectionArgs = null) =>
        UseAsync(ContentAction.Update, uri, provider => provider.UpdateAsync(uri, values, selection, selectionArgs), -1);

    /// <summary>Removes rows, and returns how many.</summary>
    public Task<int> DeleteAsync(AndroidUri uri, string? selection = null, string[]? selectionArgs = null) =>
        UseAsync(ContentAction.Delete, uri, provider => provider.DeleteAsync(uri, selection, selectionArgs), -1);

    /// <summary>Runs a method of the provider that has the URI's authority.</summary>
    public Task<Bundle?> CallAsync(AndroidUri uri, string method, string? arg = null, Bundle? extras = null) =>
        UseAsync(ContentAction.Call, uri, provider => provider.CallAsync(method, arg, extras), null);

    /// <summary>Returns the MIME type of the URI, or null.</summary>
    public virtual Task<string?> GetTypeAsync(AndroidUri uri) =>
        UseAsync(ContentAction.GetType, uri, provider => provider.GetTypeAsync(uri), null);

    /// <summary>Makes one call. <paramref name="lost"/> is Android's result for a provider that died during it.</summary>
    private protected abstract Task<T> UseAsync<T>(
        ContentAction action, AndroidUri uri, Func<IContentProvider, Task<T>> call, T lost);
}
