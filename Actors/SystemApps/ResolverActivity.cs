using System.Globalization;
using System.Security;
using AndroidActors.Actors.App;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.SystemApps;

/// <summary>The chooser. A click names a candidate by number, package or component, and may add "always".</summary>
internal sealed class ResolverActivity : Activity
{
    public const string Always = " always";

    private IReadOnlyList<ActivityMatch> _candidates = [];

    private Intent Wanted => Intent with { Component = null, Flags = Intent.Flags & ~IntentFlags.ActivityExcludeFromRecents };

    protected internal override async Task OnCreateAsync(Bundle? savedState) =>
        _candidates = await PackageManager.QueryIntentActivitiesAsync(Wanted, defaultOnly: true);

    protected internal override Task<string> OnDrawAsync() => Task.FromResult(string.Join('\n',
        _candidates.Select((candidate, i) => $"{i + 1}  {candidate.Label}  {candidate.Component}").Prepend("Open with")));

    protected internal override async Task<bool> OnClickAsync(string target)
    {
        var always = target.EndsWith(Always, StringComparison.Ordinal);
        var name = always ? target[..^Always.Length] : target;
        var chosen = _candidates.Where((candidate, i) => name == (i + 1).ToString(CultureInfo.InvariantCulture)
            || name == candidate.Component.Package || ComponentName.Unflatten(name) == candidate.Component).FirstOrDefault();
        if (chosen is null)
            return false;
        try
        {
            var packages = await Package.Thread.Process.GetServiceAsync<IPackageManager>();
            if (always)
                await packages.SetPreferredActivityAsync(await ContentResolver.WithResolvedTypeAsync(Wanted), chosen.Component);
            // The chooser steps out of the way: the caller gets the result, and singleTop looks past it.
            var intent = Wanted.WithFlags(IntentFlags.ActivityForwardResult | IntentFlags.ActivityPreviousIsTop) with
            {
                Component = chosen.Component,
            };
            var request = new StartRequest(intent, Record.Token) { AsCaller = true };
            await ExecStartActivityAsync(request);
        }
        catch (Exception refusal) when (refusal is SecurityException or ArgumentException or ActivityNotFoundException)
        {
            throw new RefusedException(refusal.Message);
        }
        await FinishAsync();
        return true;
    }

    /// <summary>A choice that the user has walked away from is not waiting when they come back.</summary>
    protected internal override Task OnStopAsync() =>
        IsFinishing || IsChangingConfigurations ? Task.CompletedTask : FinishAsync();
}
