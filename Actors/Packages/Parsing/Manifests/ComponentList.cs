using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing.Manifests;

/// <summary>The components of one kind, in manifest order and one to a class name.</summary>
internal sealed class ComponentList<T>
    where T : ComponentInfo
{
    private readonly List<Entry> _entries = [];
    private readonly Dictionary<string, Entry> _byClass = [];

    public T? Find(string className) => _byClass.TryGetValue(className, out var entry) ? entry.Component : null;

    /// <summary>False for a repeat. Android then finds the last declaration by name, and resolves the filters of all.</summary>
    public bool Add(T component)
    {
        var isNew = !_byClass.TryGetValue(component.Name.ClassName, out var entry);
        if (entry is null)
            _entries.Add(_byClass[component.Name.ClassName] = entry = new Entry(component));
        entry.Component = component;
        entry.Filters.AddRange(component.Filters.AsSpan());
        return isNew;
    }

    public ImmutableArray<T> ToImmutable() =>
        [.. _entries.ConvertAll(entry => (T)((ComponentInfo)entry.Component with { Filters = [.. entry.Filters] }))];

    private sealed class Entry(T component)
    {
        public T Component { get; set; } = component;
        public List<IntentFilter> Filters { get; } = [];
    }
}
