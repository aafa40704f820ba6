using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Packages;

/// <summary>
/// Keeps each app's data, for each user. On Android an app opens its files itself; here it may be on another node, so it asks.
/// </summary>
[BinderInterface("android.os.IInstalld", "installd")]
internal interface IInstaller
{
    /// <summary>For the package's own uid. A file that does not exist is empty.</summary>
    Task<PreferenceFile> ReadPreferencesAsync(string package, string name);

    /// <summary>Completes once the file is durable. A write that a later one of its process has overtaken is left out.</summary>
    /// <exception cref="InvalidOperationException">It was not written.</exception>
    Task WritePreferencesAsync(string package, string name, PreferenceFile file);

    /// <summary>For the system. Completes once the data is gone for good.</summary>
    Task DestroyAppDataAsync(string package, int[] users);

    /// <summary>For the system.</summary>
    Task DestroyUserDataAsync(int user);
}

/// <summary>The whole of a SharedPreferences file. As a file, it takes next to no Binder buffer.</summary>
/// <param name="Values">Its entries.</param>
/// <param name="Generation">Changes when the app's data is destroyed, so that a dying process cannot bring it back.</param>
/// <param name="Edit">How many edits the writing process has made to it.</param>
internal sealed record PreferenceFile(Bundle Values, long Generation, long Edit) : IParcelable;
