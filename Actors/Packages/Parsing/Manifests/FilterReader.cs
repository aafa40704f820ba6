using System.Globalization;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.Packages.Parsing.Manifests;

/// <summary>Reads intent filters. All the data elements of a filter pool together.</summary>
internal sealed class FilterReader(AttributeReader values, BuildSettings build)
{
    private static readonly ImmutableArray<string> _pathAttributes =
        ["path", "pathPrefix", "pathPattern", "pathAdvancedPattern", "pathSuffix"];

    private static readonly ImmutableArray<string> _sspAttributes =
        ["ssp", "sspPrefix", "sspPattern", "sspAdvancedPattern", "sspSuffix"];

    /// <summary>Android drops a filter without an action from activities and receivers, and keeps it elsewhere.</summary>
    public ImmutableArray<IntentFilter> ReadAll(ManifestElement component, bool needsAction)
    {
        var filters = new List<IntentFilter>();
        foreach (var element in component.Children)
        {
            if (element.Name != "intent-filter")
                continue;
            var filter = Read(element);
            if (!needsAction || !filter.Actions.IsEmpty)
                filters.Add(filter);
            else if (build.FromSource)
                values.Warn(element, "Android drops this intent filter, since it has no action");
        }

        return [.. filters];
    }

    /// <summary>An element's path attributes, in the order of <see cref="PatternKind"/>.</summary>
    public List<DataPattern> Paths(ManifestElement element) => Patterns(element, _pathAttributes);

    private IntentFilter Read(ManifestElement filter)
    {
        List<string> actions = [], categories = [], types = [], schemes = [];
        List<FilterAuthority> authorities = [];
        List<DataPattern> paths = [], parts = [];
        List<DataElement> written = [];
        foreach (var element in filter.Children)
        {
            if (element.Name is "action" or "category")
            {
                var name = values.LiteralName(element);
                if (string.IsNullOrEmpty(name))
                    throw element.Malformed($"No value supplied for <android:name> in <{element.Name}>");
                (element.Name == "action" ? actions : categories).Add(name);
            }
            else if (element.Name == "data")
            {
                var data = new DataElement(element.Line, values.Text(element, "scheme"), Authority(element), [.. Paths(element)]);
                if (MimeType(element) is { } type)
                    types.Add(type);
                if (data.Scheme is not null)
                    schemes.Add(data.Scheme);
                if (data.Authority is not null)
                    authorities.Add(data.Authority);
                paths.AddRange(data.Paths.AsSpan());
                parts.AddRange(Patterns(element, _sspAttributes));
                written.Add(data);
            }
            else if (element.Name == "uri-relative-filter-group")
            {
                values.Warn(element, "<uri-relative-filter-group> is ignored, as on every Android before 15");
            }
        }

        return new IntentFilter
        {
            Actions = Distinct(actions),
            Categories = Distinct(categories),
            Types = Distinct(types),
            Schemes = Distinct(schemes),
            Authorities = [.. authorities],
            Paths = [.. paths],
            SchemeSpecificParts = [.. parts],
            Priority = values.Integer(filter, "priority") ?? 0,
            Line = filter.Line,
            DataElements = [.. written],
        };
    }

    private string? MimeType(ManifestElement data)
    {
        var type = values.Text(data, "mimeType");
        return type is null || values.IsUnresolved(data, "mimeType")
            || (type.IndexOf('/') is > 0 and var at && at < type.Length - 1)
            ? type
            : throw data.Malformed($"android.content.IntentFilter$MalformedMimeTypeException: {type}", "mimeType");
    }

    /// <summary>A port counts only beside a host.</summary>
    private FilterAuthority? Authority(ManifestElement data)
    {
        if (values.Text(data, "host") is not { } host)
            return null;
        if (values.ResolvedText(data, "port") is not { } port)
            return new FilterAuthority(host);
        return int.TryParse(port, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? new FilterAuthority(host, Math.Max(-1, number))
            : throw data.Malformed($"android:port=\"{port}\" must be a number", "port");
    }

    private List<DataPattern> Patterns(ManifestElement element, ImmutableArray<string> attributes)
    {
        var patterns = new List<DataPattern>();
        for (var kind = 0; kind < attributes.Length; kind++)
        {
            if (values.Text(element, attributes[kind]) is not { } text)
                continue;
            if ((PatternKind)kind == PatternKind.AdvancedGlob && !values.IsUnresolved(element, attributes[kind])
                && AdvancedGlob.Parse(text).Problem is { } problem)
            {
                throw element.Malformed($"android:{attributes[kind]}=\"{text}\" is not a valid pattern: {problem}");
            }

            patterns.Add(new DataPattern((PatternKind)kind, text));
        }

        return patterns;
    }

    private static ImmutableArray<string> Distinct(List<string> names)
    {
        var seen = new HashSet<string>();
        return [.. names.Count < 2 ? names : names.FindAll(seen.Add)];
    }
}
