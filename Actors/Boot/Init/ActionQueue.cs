namespace AndroidActors.Actors.Boot.Init;

/// <summary>
/// Which action init runs next. Events wait in line. When one has its turn, the actions that match at that moment run in the
/// order of the script, and whatever they trigger joins the end of the line.
/// </summary>
internal sealed class ActionQueue
{
    private readonly Dictionary<string, List<RcAction>> _byEvent = [];
    private readonly Dictionary<string, List<RcAction>> _byProperty = [];
    private readonly List<RcAction> _withoutEvent = [];
    private readonly Queue<Entry> _events = [];
    private readonly Queue<RcAction> _matched = [];
    private bool _propertyTriggersOn;

    public ActionQueue(IEnumerable<RcAction> actions)
    {
        foreach (var action in actions)
        {
            if (action.Event is not null)
            {
                Index(_byEvent, action.Event, action);
                continue;
            }
            _withoutEvent.Add(action);
            foreach (var condition in action.Conditions)
                Index(_byProperty, condition.Property, action);
        }
    }

    private enum Kind { Event, Property, QueuePropertyTriggers, AllProperties }

    /// <summary>How many events and actions it has looked at. init stops a script that goes round in circles by this.</summary>
    public long Effort { get; private set; }

    /// <summary>Property triggers begin to work only after the events that late-init itself triggers.</summary>
    public void Boot(bool charger)
    {
        Trigger("early-init");
        Trigger("init");
        Trigger(charger ? "charger" : "late-init");
        _events.Enqueue(new(Kind.QueuePropertyTriggers));
    }

    public void Trigger(string name) => _events.Enqueue(new(Kind.Event, name));

    public void OnPropertySet(string name, string value)
    {
        if (_propertyTriggersOn && _byProperty.ContainsKey(name))
            _events.Enqueue(new(Kind.Property, name, value));
    }

    /// <summary>Runs before the next event.</summary>
    public void Interject(RcAction action) => _matched.Enqueue(action);

    public void Clear()
    {
        _events.Clear();
        _matched.Clear();
    }

    /// <summary>Null when nothing is left to do.</summary>
    public RcAction? Next(ImmutableDictionary<string, string> properties)
    {
        while (_matched.Count == 0 && _events.TryDequeue(out var entry))
        {
            if (entry.Kind == Kind.QueuePropertyTriggers)
                _events.Enqueue(new(Kind.AllProperties));
            _propertyTriggersOn |= entry.Kind == Kind.AllProperties;
            var candidates = entry.Kind switch
            {
                Kind.Event => _byEvent.GetValueOrDefault(entry.Name),
                Kind.Property => _byProperty[entry.Name],
                Kind.AllProperties => _withoutEvent,
                _ => null,
            };
            Effort += 1 + (candidates?.Count ?? 0);
            foreach (var action in candidates ?? [])
            {
                if (action.Conditions.TrueForAll(condition => Holds(condition, entry, properties)))
                    _matched.Enqueue(action);
            }
        }
        return _matched.TryDequeue(out var next) ? next : null;
    }

    /// <summary>
    /// The property that was set counts with the value that it got then. Any other must be set to match <c>*</c>.
    /// </summary>
    private static bool Holds(RcCondition condition, Entry entry, ImmutableDictionary<string, string> properties)
    {
        if (entry.Kind == Kind.Property && entry.Name == condition.Property)
            return condition.Value == "*" || condition.Value == entry.Value;
        var value = properties.GetValueOrDefault(condition.Property, "");
        return condition.Value == "*" ? value != "" : condition.Value == value;
    }

    private static void Index(Dictionary<string, List<RcAction>> index, string key, RcAction action)
    {
        if (!index.TryAdd(key, [action]))
            index[key].Add(action);
    }

    private sealed record Entry(Kind Kind, string Name = "", string Value = "");
}
