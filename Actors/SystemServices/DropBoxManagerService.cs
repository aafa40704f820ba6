using System.Globalization;
using System.Text;
using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.SystemServices;

/// <summary>Keeps the latest crash, ANR and Watchdog reports on the data partition, where they outlive system_server.</summary>
internal sealed class DropBoxManagerService(SystemContext system) : SystemService(system), IDropBox, IDumpable
{
    private const string Prefix = "dropbox/";
    private const int PreviewLength = 70;

    private readonly SortedDictionary<string, DropBoxEntry> _entries = new(StringComparer.Ordinal);
    private long _bytes;
    private long _added;

    private int MaxEntries => Kernel.Settings.GetInt("dropbox.max-entries");

    /// <summary>
    /// For a report of system_server's own end, when this service cannot be counted on. The next boot finds it.
    /// </summary>
    public static Task WriteLastWordsAsync(ProcessState process, IActorRef storage, DropBoxEntry entry) =>
        process.ProxyOf<IStorage>(storage).WriteAsync(KeyOf(entry, process, long.MaxValue), new Blob<object?>(entry));

    public override async Task OnStartAsync()
    {
        foreach (var (key, entry) in (await Storage.ReadAsync(Prefix)).Value)
            Keep(key, (DropBoxEntry)entry);
        Trim();
        await PublishAsync<IDropBox>();
    }

    public Task<Blob<string>> DumpAsync(string[] arguments)
    {
        var print = arguments.Any(argument => argument is "-p" or "--print");
        var terms = Array.FindAll(arguments, argument => argument is not ("-p" or "--print"));
        if (Array.Find(terms, term => term.StartsWith('-')) is { } unknown)
            throw new ArgumentException($"Unknown argument: {unknown}. It takes [--print] [YYYY-mm-dd] [HH:MM:SS] [TAG]");
        Trim();
        var text = new StringBuilder($"Drop box contents: {_entries.Count} entries\nMax entries: {MaxEntries}\n");
        text.Append(terms.Length > 0 ? $"Searching for: {string.Join(' ', terms)}\n\n" : "\n");
        var found = _entries.Values.Where(entry => terms.All(term => term == entry.Tag || Date(entry).Contains(term))).ToArray();
        foreach (var entry in found)
        {
            var title = $"{Date(entry)} {entry.Tag} (text, {Size(entry)} bytes)\n";
            var preview = entry.Text.Length > PreviewLength ? entry.Text[..PreviewLength].Trim() + " ..." : entry.Text.Trim();
            text.Append(print ? $"{new string('=', 40)}\n{title}{entry.Text}\n" : $"{title}    {preview.Replace('\n', '/')}\n");
        }
        return Task.FromResult(new Blob<string>(text.Append(found.Length == 0 ? "(No entries found.)\n" : "").ToString()));
    }

    protected override void OnMessage(object message)
    {
        if (message is not DropBoxEntry entry)
            return;
        var key = KeyOf(entry, Process, ++_added);
        Keep(key, entry);
        Detach(Storage.WriteAsync(key, new Blob<object?>(entry)));
        Trim();
    }

    /// <summary>Keys sort by age, also across lives of system_server.</summary>
    private static string KeyOf(DropBoxEntry entry, ProcessState process, long number) =>
        $"{Prefix}{entry.Time:D15}-{process.Identity.Pid:D10}-{number:D19}";

    private static string Date(DropBoxEntry entry) =>
        DateTimeOffset.FromUnixTimeMilliseconds(entry.Time).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private static int Size(DropBoxEntry entry) => Encoding.UTF8.GetByteCount(entry.Text);

    private void Keep(string key, DropBoxEntry entry) => _bytes += _entries.TryAdd(key, entry) ? Size(entry) : 0;

    private void Trim()
    {
        var tooOld = Clock.Now.ToUnixTimeMilliseconds() - Kernel.Settings.GetTimeSpan("dropbox.max-age").TotalMilliseconds;
        var maxBytes = Kernel.Settings.GetByteSize("dropbox.max-size");
        while (_entries.FirstOrDefault() is ({ } key, var oldest)
            && (_entries.Count > MaxEntries || _bytes > maxBytes || oldest.Time <= tooOld))
        {
            _entries.Remove(key);
            _bytes -= Size(oldest);
            Detach(Storage.WriteAsync(key, new Blob<object?>(null)));
        }
    }
}
