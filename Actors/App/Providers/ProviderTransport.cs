using System.Security;
using System.Text.RegularExpressions;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.App.Providers;

/// <summary>A provider's Binder object. It checks each call's URI and permission before the provider sees it.</summary>
internal sealed partial class ProviderTransport(ContentProvider provider, ProviderInfo info, ProcessState process)
    : IContentProvider
{
    public ProviderInfo Info => info;

    public ContentProvider Provider => provider;

    public async Task<Cursor?> QueryAsync(
        AndroidUri uri, string[]? projection, string? selection, string[]? selectionArgs, string? sortOrder) =>
        await provider.OnQueryAsync(await AdmitAsync(uri, write: false), projection, selection, selectionArgs, sortOrder);

    public async Task<AndroidUri?> InsertAsync(AndroidUri uri, Bundle values) =>
        await provider.OnInsertAsync(await AdmitAsync(uri, write: true), values);

    public async Task<int> UpdateAsync(AndroidUri uri, Bundle values, string? selection, string[]? selectionArgs) =>
        await provider.OnUpdateAsync(await AdmitAsync(uri, write: true), values, selection, selectionArgs);

    public async Task<int> DeleteAsync(AndroidUri uri, string? selection, string[]? selectionArgs) =>
        await provider.OnDeleteAsync(await AdmitAsync(uri, write: true), selection, selectionArgs);

    public Task<Bundle?> CallAsync(string method, string? arg, Bundle? extras) => provider.OnCallAsync(method, arg, extras);

    public Task<string?> GetTypeAsync(AndroidUri uri) => provider.OnGetTypeAsync(Validated(uri));

    /// <summary>A slash in the path that another follows.</summary>
    [GeneratedRegex("(?<=^[^:]*://[^?#]*)/(?=/)")]
    private static partial Regex SurplusSlash();

    /// <summary>
    /// Empty segments go, or <c>//secret</c> would reach the data of <c>/secret</c> without its path permission.
    /// </summary>
    private AndroidUri Validated(AndroidUri uri) => info.Authorities.Contains(uri.Authority!)
        ? AndroidUri.Parse(SurplusSlash().Replace(uri.ToString(), ""))
        : throw new SecurityException(
            $"The authority {uri.Authority} does not match the one of the contentProvider: {string.Join(';', info.Authorities)}");

    private async Task<AndroidUri> AdmitAsync(AndroidUri uri, bool write)
    {
        uri = Validated(uri);
        var (uid, pid) = BinderThread.Current is null ? process.AsCaller : Binder.Caller;
        var isOpen = info is { Exported: true, PathPermissions.IsEmpty: true }
            && (write ? info.WritePermission : info.ReadPermission) is null;
        if (uid == process.Identity.Uid || isOpen
            || await (await process.GetServiceAsync<IProviderManager>())
                .CheckAccessAsync(info.Name, uri, uid, write) is not { } denial)
        {
            return uri;
        }
        throw new SecurityException(
            $"Permission Denial: {(write ? "writing" : "reading")} {info.Name.ClassName} uri {uri} "
            + $"from pid={pid}, uid={uid} {denial}");
    }
}
