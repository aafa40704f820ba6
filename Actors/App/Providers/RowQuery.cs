using System.Globalization;
using System.Text.RegularExpressions;
using AndroidActors.Messages.Providers;
using Row = System.Collections.Immutable.ImmutableDictionary<string, object?>;

namespace AndroidActors.Actors.App.Providers;

/// <summary>The little SQL that the built-in providers understand: comparisons joined by AND and OR, and sort orders.</summary>
internal static partial class RowQuery
{
    /// <exception cref="ArgumentException">The selection is more than that, or its arguments do not fit.</exception>
    public static Func<Row, bool> Selection(string? selection, string[]? arguments)
    {
        var unused = new Queue<string>(arguments ?? []);
        List<List<Func<Row, bool>>> alternatives = [[]];
        for (var at = 0; !string.IsNullOrWhiteSpace(selection) && at < selection.Length;)
        {
            var term = Term().Match(selection, at);
            if (!term.Success)
            {
                throw new ArgumentException(
                    $"The selection '{selection}' is not modelled. Use COLUMN OP VALUE, joined by AND or OR, "
                    + "with =, !=, <>, <, <=, >, >=, LIKE, IS or IS NOT, and a number, a 'text', NULL or ?");
            }
            var (column, value) = (term.Groups["column"].Value, Literal(term.Groups["value"].Value, unused));
            var comparison = term.Groups["op"].Value.ToUpperInvariant();
            alternatives[^1].Add(row => Holds(row.GetValueOrDefault(column), comparison, value));
            if (term.Groups["or"].Success)
                alternatives.Add([]);
            at += term.Length;
        }
        return unused.Count == 0
            ? row => alternatives.Exists(terms => terms.TrueForAll(term => term(row)))
            : throw new ArgumentException("Too many bind arguments for the selection");
    }

    /// <summary>Sorts the rows, and keeps the columns asked for. A row that lacks a column has null in it.</summary>
    public static Cursor Project(IEnumerable<Row> rows, IEnumerable<string> columns, string? sortOrder)
    {
        foreach (var key in (string.IsNullOrWhiteSpace(sortOrder) ? [] : sortOrder.Split(',')).Reverse())
        {
            var term = SortTerm().Match(key) is { Success: true } match
                ? match
                : throw new ArgumentException(
                    $"The sort order '{sortOrder}' is not modelled. Use COLUMN [ASC|DESC], separated by commas");
            var sign = term.Groups["desc"].Success ? -1 : 1;
            rows = rows.OrderBy(row => row.GetValueOrDefault(term.Groups["column"].Value),
                Comparer<object?>.Create((a, b) => sign * Order(a, b)));
        }
        return rows.Aggregate(
            new Cursor(columns), (cursor, row) => cursor.WithRow([.. cursor.Columns.Select(row.GetValueOrDefault)]));
    }

    private static object? Literal(string text, Queue<string> arguments) => text switch
    {
        "?" => arguments.TryDequeue(out var argument)
            ? argument
            : throw new ArgumentException("Too few bind arguments for the selection"),
        ['\'' or '"', ..] => text[1..^1].Replace($"{text[0]}{text[0]}", $"{text[0]}"),
        _ => Number(text),
    };

    private static object? Number(string text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole) ? (object)whole
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real) ? real
        : null;

    private static string Text(object value) => Convert.ToString(value, CultureInfo.InvariantCulture)!;

    private static bool Holds(object? stored, string comparison, object? value)
    {
        // As in a typed SQLite column, the value takes the column's kind where it can.
        value = (stored, value) switch
        {
            (long or double, string text) => Number(text) ?? text,
            (string, long or double) => Text(value),
            _ => value,
        };
        if (comparison.StartsWith("IS", StringComparison.Ordinal))
            return Order(stored, value) == 0 == (comparison == "IS");
        return stored is not null && value is not null && comparison switch
        {
            "=" or "==" => Order(stored, value) == 0,
            "!=" or "<>" => Order(stored, value) != 0,
            "<" => Order(stored, value) < 0,
            "<=" => Order(stored, value) <= 0,
            ">" => Order(stored, value) > 0,
            ">=" => Order(stored, value) >= 0,
            _ => Regex.IsMatch(Text(stored), $@"^{Regex.Escape(Text(value)).Replace("%", ".*").Replace('_', '.')}\z",
                RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.NonBacktracking),
        };
    }

    /// <summary>SQLite's order: null, numbers, texts, blobs.</summary>
    private static int Order(object? a, object? b) => (a, b) switch
    {
        (long x, long y) => x.CompareTo(y),
        (long or double, long or double) =>
            Convert.ToDouble(a, CultureInfo.InvariantCulture).CompareTo(Convert.ToDouble(b, CultureInfo.InvariantCulture)),
        (string x, string y) => string.CompareOrdinal(x, y),
        _ => Rank(a).CompareTo(Rank(b)),
    };

    private static int Rank(object? value) => value switch { null => 0, long or double => 1, string => 2, _ => 3 };

    [GeneratedRegex("""
        \G\s* (?<column>[a-z_]\w*)\b \s* (?<op>==?|!=|<>|<=?|>=?|LIKE\b|IS(\s+NOT)?\b)
        \s* (?<value>\?|NULL\b|-?[0-9]+(\.[0-9]+)?\b|'([^']|'')*'|"([^"]|"")*") \s* (\z|(AND|(?<or>OR))\s+(?=\S))
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Term();

    [GeneratedRegex(@"^\s*(?<column>[a-z_]\w*)(\s+(ASC|(?<desc>DESC)))?\s*\z", RegexOptions.IgnoreCase)]
    private static partial Regex SortTerm();
}
