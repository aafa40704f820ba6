using AndroidActors.Actors.App;
using AndroidActors.Actors.App.Providers;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Providers;
using AndroidActors.Messages.Settings;
using Row = System.Collections.Immutable.ImmutableDictionary<string, object?>;

namespace AndroidActors.Actors.SystemApps;

/// <summary>
/// The provider of <c>content://settings/TABLE[/NAME]</c>, in system_server. Everyone may read; the store checks writes.
/// </summary>
internal sealed class SettingsProvider : ContentProvider
{
    public const string Value = "value";
    public const string RowsDeleted = "result_rows_deleted";
    public const string List = "result_settings_list";
    private const string Name = "name";

    private static readonly ImmutableArray<string> Columns = ["_id", Name, Value];

    private ISettingsStore _store = null!;

    protected internal override async Task OnCreateAsync() =>
        _store = BinderProxy.ForUser(
            await Context.Package.Thread.Process.GetServiceAsync<ISettingsStore>(), () => Binder.TargetUser);

    protected internal override async Task<Cursor?> OnQueryAsync(
        AndroidUri uri, string[]? projection, string? selection, string[]? selectionArgs, string? sortOrder)
    {
        if (projection?.Except(Columns).FirstOrDefault() is { } unknown)
            throw new ArgumentException($"Invalid column: {unknown}");
        var (table, name) = Locate(uri, selection, selectionArgs);
        var rows = (await ReadAsync(table))
            .Select((entry, i) => Row.Empty.Add(Columns[0], i + 1L).Add(Name, entry.Name).Add(Value, entry.Value));
        // Android ignores the sort order.
        return RowQuery.Project(rows.Where(row => name is null || name.Equals(row[Name])), projection ?? [.. Columns], null);
    }

    protected internal override async Task<AndroidUri?> OnInsertAsync(AndroidUri uri, Bundle values)
    {
        if (Locate(uri) is not (var table, null) || TextOf(values, Name) is not { Length: > 0 } name)
            return null;
        await PutAsync(table, name, TextOf(values, Value));
        return new SettingKey(table, name).Uri;
    }

    protected internal override async Task<int> OnUpdateAsync(
        AndroidUri uri, Bundle values, string? selection, string[]? selectionArgs)
    {
        if (Locate(uri, selection, selectionArgs) is not (var table, { } name) || await GetAsync(table, name) is null)
            return 0;
        await PutAsync(table, name, TextOf(values, Value));
        return 1;
    }

    protected internal override async Task<int> OnDeleteAsync(AndroidUri uri, string? selection, string[]? selectionArgs) =>
        Locate(uri, selection, selectionArgs) is (var table, { } name) && await PutAsync(table, name, null) ? 1 : 0;

    protected internal override async Task<Bundle?> OnCallAsync(string method, string? arg, Bundle? extras)
    {
        if (method.Split('_') is not [var verb, var table] || !SettingKey.IsTable(table))
            return null;
        switch (verb)
        {
            case "GET":
                return Bundle.Empty.With(Value, await GetAsync(table, arg ?? ""));
            case "PUT":
                await PutAsync(table, arg ?? "", TextOf(extras, Value));
                return null;
            case "DELETE":
                return Bundle.Empty.With(RowsDeleted, await PutAsync(table, arg ?? "", null) ? 1 : 0);
            case "LIST":
                return Bundle.Empty.With(List, (await ReadAsync(table)).Select(entry => $"{entry.Name}={entry.Value}").ToArray());
            default:
                return null;
        }
    }

    protected internal override Task<string?> OnGetTypeAsync(AndroidUri uri) =>
        Task.FromResult<string?>(Locate(uri) is var (table, name)
            ? $"vnd.android.cursor.{(name is null ? "dir" : "item")}/{table}"
            : null);

    private static string? TextOf(Bundle? values, string key) =>
        values?.Get<object>(key) is { } value ? value is bool flag
            ? (flag ? "true" : "false")
            : FormattableString.Invariant($"{value}") : null;

    /// <summary>The table, and the one setting that the path or the selection names.</summary>
    private static (string Table, string? Name) Locate(AndroidUri uri, string? selection = null, string[]? arguments = null)
    {
        if (uri.PathSegments is not [var table, .. { Length: < 2 } rest] || !SettingKey.IsTable(table))
            throw new ArgumentException(uri.PathSegments is [var root, ..] && !SettingKey.IsTable(root)
                ? $"Bad root path: {root}"
                : $"Invalid URI:{uri}");
        return (rest, selection?.Trim(' ', '(', ')').Split('=', 2, StringSplitOptions.TrimEntries), arguments) switch
        {
            (_, null, null) => (table, rest.FirstOrDefault()),
            ([], [Name, "?"], [var name]) => (table, name),
            ([], [Name, ['\'' or '"', .. var name, '\'' or '"']], null) when !name.AsSpan().ContainsAny('\'', '"') =>
                (table, name),
            _ => throw new ArgumentException(
                "Supported SQL: a table's URI with no selection, name=? or name='NAME', or a setting's URI with none. "
                + $"Got {uri} {selection}"),
        };
    }

    private async Task<IEnumerable<(string Name, string Value)>> ReadAsync(string table) =>
        (await _store.GetAllAsync()).Value.Where(entry => entry.Key.Table == table)
            .Select(entry => (entry.Key.Name, entry.Value)).OrderBy(entry => entry.Name, StringComparer.Ordinal);

    private async Task<string?> GetAsync(string table, string name) =>
        (await _store.GetAllAsync()).Value.GetValueOrDefault(new(table, name));

    private Task<bool> PutAsync(string table, string name, string? value) =>
        _store.PutAsync(new(table, name), value, Binder.CallingUid);
}
