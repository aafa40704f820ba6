using System.Diagnostics.CodeAnalysis;
using AndroidActors.Actors.App.Preferences;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.App;

/// <summary>
/// Values by key that outlive the app's process, until its data is cleared. As on Android, each process has its own copy and
/// writes the whole of it, so two processes must not share one. A getter throws <see cref="InvalidCastException"/> for a value
/// of another type. Safe on any thread.
/// </summary>
public sealed class SharedPreferences
{
    private readonly Looper _main;

    internal SharedPreferences(PreferenceWriter writer, Looper main) => (Writer, _main) = (writer, main);

    /// <summary>Raised on the main looper with each key that an edit in this process has put or removed.</summary>
    public event Action<string>? Changed;

    /// <summary>The keys, in ordinal order.</summary>
    public IEnumerable<string> Keys => Writer.Values.Keys;

    internal PreferenceWriter Writer { get; }

    /// <summary>Whether the key has a value.</summary>
    public bool Contains(string key) => Writer.Values.ContainsKey(key);

    /// <summary>The key's text, or the fallback.</summary>
    [return: NotNullIfNotNull(nameof(fallback))]
    public string? GetString(string key, string? fallback = null) => Get(key, fallback);

    /// <summary>The key's set, or null.</summary>
    public IReadOnlySet<string>? GetStringSet(string key) =>
        Get<string[]?>(key, null)?.ToImmutableSortedSet(StringComparer.Ordinal);

    /// <summary>The key's number, or the fallback.</summary>
    public int GetInt(string key, int fallback = 0) => Get(key, fallback);

    /// <summary>The key's number, or the fallback.</summary>
    public long GetLong(string key, long fallback = 0) => Get(key, fallback);

    /// <summary>The key's number, or the fallback.</summary>
    public float GetFloat(string key, float fallback = 0) => Get(key, fallback);

    /// <summary>The key's flag, or the fallback.</summary>
    public bool GetBoolean(string key, bool fallback = false) => Get(key, fallback);

    /// <summary>
    /// Begins changes, which take effect together at <see cref="Editor.Apply"/> or <see cref="Editor.CommitAsync"/>.
    /// </summary>
    public Editor Edit() => new(this);

    private T Get<T>(string key, T fallback) => Writer.Values.Get<object>(key) switch
    {
        null => fallback,
        T value => value,
        var other =>
            throw new InvalidCastException($"The preference '{key}' is a {other.GetType().Name}, not a {typeof(T).Name}"),
    };

    private void Notify(List<string> keys)
    {
        if (Changed is null || keys.Count == 0)
            return;
        if (Looper.MyLooper == _main)
            keys.ForEach(key => Changed?.Invoke(key));
        else
            new Handler(_main).Post(() => Notify(keys));
    }

    /// <summary>Changes that nobody sees yet.</summary>
    public sealed class Editor
    {
        private readonly SharedPreferences _preferences;
        private readonly Lock _gate = new();
        private readonly OrderedDictionary<string, object?> _changes = [];
        private bool _clear;

        internal Editor(SharedPreferences preferences) => _preferences = preferences;

        /// <summary>Sets a text. Null removes the key.</summary>
        public Editor PutString(string key, string? value) => Put(key, value);

        /// <summary>Sets a set of texts. Null removes the key.</summary>
        public Editor PutStringSet(string key, IEnumerable<string>? values) =>
            Put(key, values?.Distinct().Order(StringComparer.Ordinal).ToArray());

        /// <summary>Sets a number.</summary>
        public Editor PutInt(string key, int value) => Put(key, value);

        /// <summary>Sets a number.</summary>
        public Editor PutLong(string key, long value) => Put(key, value);

        /// <summary>Sets a number.</summary>
        public Editor PutFloat(string key, float value) => Put(key, value);

        /// <summary>Sets a flag.</summary>
        public Editor PutBoolean(string key, bool value) => Put(key, value);

        /// <summary>Removes a key.</summary>
        public Editor Remove(string key) => Put(key, null);

        /// <summary>Removes all keys. This happens before the other changes, wherever it is called.</summary>
        public Editor Clear()
        {
            lock (_gate)
                _clear = true;
            return this;
        }

        /// <summary>Makes the changes, and completes once they are durable.</summary>
        /// <returns>False if they could not be written. This process still sees them, and the log has the cause.</returns>
        public Task<bool> CommitAsync()
        {
            _preferences.Notify(Change());
            return _preferences.Writer.WriteAsync();
        }

        /// <summary>
        /// Makes the changes at once, and writes them in the background. The write is awaited when an activity stops, a
        /// service is started or destroyed, and a declared receiver returns.
        /// </summary>
        public void Apply()
        {
            var keys = Change();
            _preferences.Writer.WriteLater();
            _preferences.Notify(keys);
        }

        private static bool Same(object? old, object? value) =>
            (old, value) is (string[] before, string[] after) ? before.SequenceEqual(after) : Equals(old, value);

        private Editor Put(string key, object? value)
        {
            ArgumentNullException.ThrowIfNull(key);
            lock (_gate)
                _changes[key] = value;
            return this;
        }

        private List<string> Change()
        {
            var keys = new List<string>();
            lock (_gate)
            {
                _preferences.Writer.Change(values =>
                {
                    values = _clear && values.Count > 0 ? Bundle.Empty : values;
                    foreach (var (key, value) in _changes)
                    {
                        if (Same(values.Get<object>(key), value))
                            continue;
                        values = value is null ? values.Without(key) : values.With(key, value);
                        keys.Add(key);
                    }
                    return values;
                });
                _changes.Clear();
                _clear = false;
            }
            return keys;
        }
    }
}
