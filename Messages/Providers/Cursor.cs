using System.Globalization;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Providers;

/// <summary>The immutable rows that a query returns. A value is null, a long, a double, a string or a byte array.</summary>
/// <remarks>Android passes rows in shared memory, so they take next to no Binder buffer.</remarks>
public sealed class Cursor : IParcelable
{
    private readonly ImmutableList<ImmutableArray<object?>> _rows;

    /// <summary>A cursor with these columns and no rows.</summary>
    public Cursor(params IEnumerable<string> columns) : this([.. columns], [])
    {
    }

    private Cursor(ImmutableArray<string> columns, ImmutableList<ImmutableArray<object?>> rows) =>
        (Columns, _rows) = (columns, rows);

    /// <summary>The names of the columns.</summary>
    public ImmutableArray<string> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int Count => _rows.Count;

    /// <summary>The value in a row, counted from 0.</summary>
    /// <exception cref="ArgumentException">There is no such row or column.</exception>
    public object? this[int row, string column] => Columns.IndexOf(column) is >= 0 and var index
        ? ParcelValue.Copy(_rows[row][index])
        : throw new ArgumentException($"column '{column}' does not exist. Available columns: [{string.Join(", ", Columns)}]");

    /// <summary>Returns a cursor that also has this row.</summary>
    /// <exception cref="ArgumentException">There is not one value for each column.</exception>
    public Cursor WithRow(params object?[] values) => values.Length == Columns.Length
        ? new(Columns, _rows.Add([.. values.Select(Stored)]))
        : throw new ArgumentException($"columnNames.length = {Columns.Length}, columnValues.length = {values.Length}");

    /// <summary>As SQLite keeps it.</summary>
    internal static object? Stored(object? value) => value switch
    {
        null or string or byte[] => ParcelValue.Copy(value),
        bool flag => flag ? 1L : 0L,
        sbyte or byte or short or ushort or int or uint or long => Convert.ToInt64(value, CultureInfo.InvariantCulture),
        float or double => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
