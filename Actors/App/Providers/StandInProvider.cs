using System.Globalization;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Providers;
using Row = System.Collections.Immutable.ImmutableDictionary<string, object?>;

namespace AndroidActors.Actors.App.Providers;

/// <summary>
/// Runs in place of an APK's provider. Each path is a table in its process's memory, whose columns are those that were written,
/// and a number at the path's end names a row. It logs each callback under the tag StandIn, and notifies of each change.
/// </summary>
internal sealed class StandInProvider(ComponentName name) : ContentProvider
{
    private const string Id = "_id";
    private const int MaxRows = 10_000;

    // The Binder thread and the process's own loopers may call at once.
    private readonly Lock _gate = new();
    private readonly Dictionary<string, Table> _tables = [];

    protected internal override async Task OnCreateAsync()
    {
        Log.Debug("StandIn", $"{name} onCreate");
        await Context.Package.StandInDelayAsync(name.ClassName, StandInKeys.Delay);
        ThrowIfAsked("create");
    }

    protected internal override Task OnTrimMemoryAsync(TrimMemoryLevel level)
    {
        Log.Debug("StandIn", $"{name} {ActivityThread.TrimMemoryText(level)}");
        return Task.CompletedTask;
    }

    protected internal override async Task<Cursor?> OnQueryAsync(
        AndroidUri uri, string[]? projection, string? selection, string[]? selectionArgs, string? sortOrder)
    {
        await BeginAsync("query", uri);
        lock (_gate)
        {
            var table = _tables.GetValueOrDefault(Locate(uri).Table) ?? new Table();
            return RowQuery.Project(
                table.Rows.Where(Match(uri, selection, selectionArgs)), projection ?? [.. table.Columns], sortOrder);
        }
    }

    protected internal override async Task<AndroidUri?> OnInsertAsync(AndroidUri uri, Bundle values)
    {
        await BeginAsync("insert", uri);
        var (path, given) = Locate(uri);
        long id;
        lock (_gate)
        {
            if (_tables.Values.Sum(table => table.Rows.Count + 1) > MaxRows)
                throw new InvalidOperationException($"A stand-in provider keeps at most {MaxRows} rows and tables");
            var table = _tables.TryGetValue(path, out var known) ? known : _tables[path] = new Table();
            id = Cursor.Stored(values.Get<object>(Id)) as long? ?? given ?? table.LastId + 1;
            if (table.Rows.Exists(row => id.Equals(row[Id])))
                throw new ArgumentException($"UNIQUE constraint failed: {Id} {id}");
            table.LastId = Math.Max(table.LastId, id);
            table.Rows.Add(table.Write([], values).SetItem(Id, id));
        }
        var inserted = AndroidUri.Parse($"content://{path}/{id}");
        await Context.ContentResolver.NotifyChangeAsync(inserted);
        return inserted;
    }

    protected internal override Task<int> OnUpdateAsync(
        AndroidUri uri, Bundle values, string? selection, string[]? selectionArgs) =>
        ChangeAsync("update", uri, Match(uri, selection, selectionArgs), (table, row) => table.Write(row, values));

    protected internal override Task<int> OnDeleteAsync(AndroidUri uri, string? selection, string[]? selectionArgs) =>
        ChangeAsync("delete", uri, Match(uri, selection, selectionArgs), (_, _) => null);

    protected internal override async Task<Bundle?> OnCallAsync(string method, string? arg, Bundle? extras)
    {
        await BeginAsync("call", $"{method} arg={arg ?? "null"} extras={extras?.ToString() ?? "null"}");
        return null;
    }

    protected internal override async Task<string?> OnGetTypeAsync(AndroidUri uri)
    {
        await BeginAsync("getType", uri);
        return Context.Package.StandInValue(name.ClassName, StandInKeys.Type) is var type && type == "none" ? null : type;
    }

    private static (string Table, long? Row) Locate(AndroidUri uri)
    {
        var segments = uri.PathSegments;
        long? row = long.TryParse(uri.LastPathSegment, NumberStyles.None, CultureInfo.InvariantCulture, out var id) ? id : null;
        return (string.Join('/', (row is null ? segments : segments[..^1]).Select(AndroidUri.Encode).Prepend(uri.Authority)),
            row);
    }

    private static Func<Row, bool> Match(AndroidUri uri, string? selection, string[]? selectionArgs)
    {
        var (id, selected) = (Locate(uri).Row, RowQuery.Selection(selection, selectionArgs));
        return row => (id is null || id.Equals(row[Id])) && selected(row);
    }

    private async Task<int> ChangeAsync(string callback, AndroidUri uri, Func<Row, bool> match, Func<Table, Row, Row?> change)
    {
        await BeginAsync(callback, uri);
        int count;
        lock (_gate)
        {
            var table = _tables.GetValueOrDefault(Locate(uri).Table) ?? new Table();
            count = table.Rows.Count(match);
            table.Rows = [.. table.Rows.Select(row => match(row) ? change(table, row) : row).OfType<Row>()];
        }
        if (count > 0)
            await Context.ContentResolver.NotifyChangeAsync(uri);
        return count;
    }

    private async Task BeginAsync(string callback, object subject)
    {
        Log.Debug("StandIn", $"{name} {callback} {subject}");
        await Context.Package.StandInDelayAsync(name.ClassName, StandInKeys.DelayCall);
        ThrowIfAsked(callback);
    }

    private void ThrowIfAsked(string step)
    {
        if (Context.Package.StandInValue(name.ClassName, StandInKeys.ThrowIn) == step)
            throw new InvalidOperationException($"Thrown by 'app set {name} {StandInKeys.ThrowIn} {step}'");
    }

    private sealed class Table
    {
        public List<string> Columns { get; } = [Id];

        public List<Row> Rows { get; set; } = [];

        public long LastId { get; set; }

        public Row Write(Row row, Bundle values)
        {
            Columns.AddRange([.. values.Keys.Except(Columns)]);
            return row.SetItems(values.Keys.Select(key => KeyValuePair.Create(key, Cursor.Stored(values.Get<object>(key)))));
        }
    }
}
