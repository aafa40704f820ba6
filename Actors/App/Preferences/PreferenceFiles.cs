using System.Text;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.App.Preferences;

/// <summary>The SharedPreferences of one package that a process has opened. Safe on any thread.</summary>
internal sealed class PreferenceFiles(ActivityThread main, string package)
{
    /// <summary>A file name has 255 bytes, and Android adds <c>.xml.bak</c>.</summary>
    private const int MaxName = 247;

    // Sorted, so that every run flushes them in the same order.
    private ImmutableSortedDictionary<string, SharedPreferences> _open =
        ImmutableSortedDictionary.Create<string, SharedPreferences>(StringComparer.Ordinal);

    public async Task<SharedPreferences> OpenAsync(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (_open.TryGetValue(name, out var known))
            return known;
        if (name.Contains('/'))
            throw new ArgumentException($"File {name}.xml contains a path separator", nameof(name));
        if (name.Any(char.IsControl) || Encoding.UTF8.GetByteCount(name) > MaxName)
            throw new ArgumentException($"A name has at most {MaxName} bytes, and no control characters", nameof(name));
        var installer = await main.Process.GetServiceAsync<IInstaller>();
        var file = await installer.ReadPreferencesAsync(package, name);
        var writer = new PreferenceWriter(main.Process, name, file, next => installer.WritePreferencesAsync(package, name, next));
        ImmutableInterlocked.Update(ref _open, open => open.ContainsKey(name) ? open : open.Add(name, new(writer, main.Looper)));
        return _open[name];
    }

    /// <summary>Android's QueuedWork: what was applied is written before the process becomes easier to kill.</summary>
    public async Task FlushAsync()
    {
        foreach (var preferences in _open.Values)
            await preferences.Writer.WriteAsync();
    }
}
