using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Providers;

/// <summary>A provider, as its clients call it. They do so directly, not through the system.</summary>
[BinderInterface("android.content.IContentProvider")]
internal interface IContentProvider
{
    Task<Cursor?> QueryAsync(AndroidUri uri, string[]? projection, string? selection, string[]? selectionArgs, string? sortOrder);

    Task<AndroidUri?> InsertAsync(AndroidUri uri, Bundle values);

    Task<int> UpdateAsync(AndroidUri uri, Bundle values, string? selection, string[]? selectionArgs);

    Task<int> DeleteAsync(AndroidUri uri, string? selection, string[]? selectionArgs);

    Task<Bundle?> CallAsync(string method, string? arg, Bundle? extras);

    Task<string?> GetTypeAsync(AndroidUri uri);
}
