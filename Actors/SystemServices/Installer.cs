using System.Globalization;
using System.Security;
using System.Text;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.SystemServices;

/// <summary>Keeps app data in storage, under <c>app-data/USER/PACKAGE/shared_prefs/NAME</c>. It reads it at first use.</summary>
internal sealed class Installer(SystemContext system) : SystemService(system), IInstaller, IDumpable
{
    private const string Prefix = "app-data/";

    private readonly SemaphoreSlim _turn = new(1);
    private readonly Dictionary<(int User, string Package), Folder> _folders = [];
    private bool _loaded;
    private long _generations;

    public override Task OnStartAsync() => PublishAsync<IInstaller>();

    public Task<PreferenceFile> ReadPreferencesAsync(string package, string name) => InTurnAsync(() =>
    {
        var folder = FolderOf(CallersOwn(package));
        return Task.FromResult(new PreferenceFile(folder.Files.GetValueOrDefault(name, Bundle.Empty), folder.Generation, 0));
    });

    public Task WritePreferencesAsync(string package, string name, PreferenceFile file) => InTurnAsync(async () =>
    {
        var (owner, limit) = (CallersOwn(package), Kernel.Settings.GetByteSize("installer.max-file-size"));
        if (_folders.GetValueOrDefault(owner) is not { } folder || folder.Generation != file.Generation)
            throw new InvalidOperationException($"The data of {package} has been cleared");
        if (ParcelValue.SizeOf(file.Values) is var size && size > limit)
            throw new InvalidOperationException($"{size} bytes are more than android.installer.max-file-size, which is {limit}");
        if (folder.LastWrites.TryGetValue(name, out var last) && last.Pid == Binder.CallingPid && last.Edit >= file.Edit)
            return false;
        await Storage.WriteAsync(KeyOf(owner, name), new Blob<object?>(file.Values));
        (folder.Files[name], folder.LastWrites[name]) = (file.Values, (Binder.CallingPid, file.Edit));
        return true;
    });

    public Task DestroyAppDataAsync(string package, int[] users) => DestroyAsync(() => users.Select(user => (user, package)));

    public Task DestroyUserDataAsync(int user) => DestroyAsync(() => _folders.Keys.Where(owner => owner.User == user));

    public Task<Blob<string>> DumpAsync(string[] arguments) => InTurnAsync(() =>
    {
        EnforceShellOrSystem("dumping app data", "DUMP");
        if (arguments is not ([] or [[not '-', ..]]))
            throw new ArgumentException("the dump of installd takes one package, or nothing");
        if (arguments is [var named] && !Users.Ids.Any(user => PackagesOfUser(user).Find(named) is not null))
            throw new ArgumentException($"Unknown package: {named}");
        var text = new StringBuilder();
        foreach (var (owner, folder) in _folders.Where(entry => arguments is [] || arguments[0] == entry.Key.Package)
            .OrderBy(entry => entry.Key.User).ThenBy(entry => entry.Key.Package, StringComparer.Ordinal))
        {
            foreach (var (name, values) in folder.Files)
            {
                text.Append(CultureInfo.InvariantCulture, $"  user {owner.User} {owner.Package} shared_prefs/{name}: ");
                text.Append(arguments is [] ? $"{values.Count} {(values.Count == 1 ? "key" : "keys")}" : $"{values}")
                    .Append('\n');
            }
        }
        return Task.FromResult(new Blob<string>($"App data:\n{(text.Length > 0 ? text : "  (nothing)\n")}"));
    });

    private static string KeyOf((int User, string Package) owner, string name) =>
        $"{Prefix}{owner.User}/{owner.Package}/shared_prefs/{name}";

    private (int User, string Package) CallersOwn(string package)
    {
        var uid = Binder.CallingUid;
        if (PackagesOf(uid).Find(package) is not { } installed || installed.Uid != uid)
            throw new SecurityException($"The data of {package} does not belong to uid {uid}");
        return installed.UserState != UserState.Locked
            ? (Uids.User(uid), package)
            : throw new InvalidOperationException($"SharedPreferences are not available until user {Uids.User(uid)} is unlocked");
    }

    private Folder FolderOf((int User, string Package) owner) =>
        _folders.GetValueOrDefault(owner) ?? (_folders[owner] = new Folder(++_generations));

    private Task<bool> DestroyAsync(Func<IEnumerable<(int User, string Package)>> owners) => InTurnAsync(async () =>
    {
        EnforceShellOrSystem("destroying app data", "CLEAR_APP_USER_DATA");
        foreach (var owner in owners().Where(_folders.ContainsKey).ToArray())
        {
            var files = _folders[owner].Files;
            foreach (var name in files.Keys.ToArray())
            {
                await Storage.WriteAsync(KeyOf(owner, name), new Blob<object?>(null));
                files.Remove(name);
            }
            _folders.Remove(owner);
        }
        return true;
    });

    private async Task<T> InTurnAsync<T>(Func<Task<T>> work)
    {
        await _turn.WaitAsync();
        try
        {
            if (!_loaded)
            {
                foreach (var (key, values) in (await Storage.ReadAsync(Prefix)).Value)
                {
                    var parts = key.Split('/', 5);
                    FolderOf((int.Parse(parts[1], CultureInfo.InvariantCulture), parts[2])).Files[parts[4]] = (Bundle)values;
                }
                _loaded = true;
            }
            return await work();
        }
        finally
        {
            _turn.Release();
        }
    }

    private sealed record Folder(long Generation)
    {
        public SortedDictionary<string, Bundle> Files { get; } = new(StringComparer.Ordinal);

        public Dictionary<string, (int Pid, long Edit)> LastWrites { get; } = [];
    }
}
