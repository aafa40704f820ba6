using AndroidActors.Actors.App;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.SystemApps;

/// <summary>The home screen: lists the launchable apps, and starts the one that is clicked.</summary>
internal sealed class Launcher : Activity
{
    /// <summary>The category of a home screen for further displays.</summary>
    public const string SecondaryHome = "android.intent.category.SECONDARY_HOME";

    public static Intent HomeIntent { get; } =
        new Intent(Intent.ActionMain).WithCategory(Intent.CategoryHome).WithFlags(IntentFlags.ActivityNewTask);

    /// <summary>The intent of an icon, less its component.</summary>
    public static Intent IconIntent { get; } = new Intent(Intent.ActionMain).WithCategory(Intent.CategoryLauncher)
        .WithFlags(IntentFlags.ActivityNewTask | IntentFlags.ActivityResetTaskIfNeeded);

    protected internal override async Task<string> OnDrawAsync() => string.Join('\n',
        (await PackageManager.QueryIntentActivitiesAsync(IconIntent))
            .OrderBy(icon => icon.Label, StringComparer.OrdinalIgnoreCase)
            .Select(icon => $"{icon.Label}  {icon.Component}").DefaultIfEmpty("No app has an icon."));

    /// <summary>The target is a package, or one of its icons as a component.</summary>
    protected internal override async Task<bool> OnClickAsync(string target)
    {
        var named = ComponentName.Unflatten(target);
        var icons = await PackageManager.QueryIntentActivitiesAsync(IconIntent with { Package = named?.Package ?? target });
        if (icons.FirstOrDefault(icon => named is null || icon.Component == named) is not { } clicked)
            return false;
        try
        {
            await StartActivityAsync(IconIntent with { Component = clicked.Component });
            return true;
        }
        catch (System.Security.SecurityException denied)
        {
            throw new RefusedException(denied.Message);
        }
    }

    /// <summary>Back leads nowhere from Home.</summary>
    protected override Task OnBackPressedAsync() => Task.CompletedTask;
}
