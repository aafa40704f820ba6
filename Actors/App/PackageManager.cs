using AndroidActors.Actors.Os;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.App;

/// <summary>An app's view of the installed packages.</summary>
public sealed class PackageManager
{
    private readonly ProcessState _process;
    private readonly ContentResolver _resolver;

    internal PackageManager(ProcessState process, ContentResolver resolver) => (_process, _resolver) = (process, resolver);

    /// <summary>The enabled activities that match, best first.</summary>
    /// <param name="intent">What they must match.</param>
    /// <param name="defaultOnly">Only filters with the DEFAULT category, as for a start.</param>
    public async Task<IReadOnlyList<ActivityMatch>> QueryIntentActivitiesAsync(Intent intent, bool defaultOnly = false)
    {
        intent = await _resolver.WithResolvedTypeAsync(intent);
        var found = await (await _process.GetServiceAsync<IPackageManager>())
            .QueryAsync(ComponentKind.Activity, intent, defaultOnly);
        return [.. found.Value
            .Select(match => new ActivityMatch(match.Component.Name, match.Component.Label ?? match.Component.Name.ClassName))];
    }
}

/// <summary>An activity that an intent matches.</summary>
/// <param name="Component">Its name.</param>
/// <param name="Label">Its label, or else its app's.</param>
public sealed record ActivityMatch(ComponentName Component, string Label);
