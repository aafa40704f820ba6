using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.App;

// A property stands for the android: attribute of its name. Only those that are set reach the manifest parser, so the
// defaults are the parser's.

/// <summary>What an application and a component both declare. A property that is not set has Android's default.</summary>
public abstract class DeclarationAttribute : Attribute
{
    private protected DeclarationAttribute()
    {
    }

    /// <summary>The class name that the system knows it by; by default <c>.</c> and the C# class's own name.</summary>
    public string? Name { get; set; }

    /// <summary>The name that people read.</summary>
    public string? Label { get; set; }

    /// <summary>The process that it runs in, such as <c>:remote</c>.</summary>
    public string? Process { get; set; }

    /// <summary>What a caller must hold.</summary>
    public string? Permission { get; set; }

    /// <summary>False hides it until it is enabled.</summary>
    public bool Enabled { get; set; } = true;

    /// <summary>Whether it may run before the user is unlocked.</summary>
    public bool DirectBootAware { get; set; }
}

/// <summary>Declares the app's <see cref="Application"/> class, and defaults for its components.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ApplicationAttribute : DeclarationAttribute
{
    /// <summary>The default affinity of its activities.</summary>
    public string? TaskAffinity { get; set; }

    /// <summary>The default for its activities.</summary>
    public bool AllowTaskReparenting { get; set; }

    /// <summary>Whether the system keeps it running. Only a system app can be.</summary>
    public bool Persistent { get; set; }
}

/// <summary>What every kind of component declares.</summary>
public abstract class ComponentAttribute : DeclarationAttribute
{
    private protected ComponentAttribute()
    {
    }

    /// <summary>Whether other apps may reach it. If not set: whether it has an intent filter, and false for a provider.</summary>
    public bool Exported { get; set; }
}

/// <summary>Declares an <see cref="Activity"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ActivityAttribute : ComponentAttribute
{
    /// <summary>Gives it an icon in the Launcher: a filter for MAIN and LAUNCHER.</summary>
    public bool MainLauncher { get; set; }

    /// <summary>When a start reuses an instance, and which task it goes to.</summary>
    public LaunchMode LaunchMode { get; set; }

    /// <summary>Whether each document that it opens gets a task.</summary>
    public DocumentLaunchMode DocumentLaunchMode { get; set; }

    /// <summary>The task that it prefers; by default the package's. Empty for none.</summary>
    public string? TaskAffinity { get; set; }

    /// <summary>The changes that it handles itself, without a new instance.</summary>
    public ConfigChanges ConfigChanges { get; set; }

    /// <summary>The orientation that it asks for.</summary>
    public ScreenOrientation ScreenOrientation { get; set; } = ScreenOrientation.Unspecified;

    /// <summary>Gives it a translucent theme, so that what lies below stays visible.</summary>
    public bool Translucent { get; set; }

    /// <summary>Whether it moves to the task of its affinity when that is next launched.</summary>
    public bool AllowTaskReparenting { get; set; }

    /// <summary>As a task's root: whether the task is kept however long it is unused.</summary>
    public bool AlwaysRetainTaskState { get; set; }

    /// <summary>As a task's root: whether each launch from Home clears the activities above it.</summary>
    public bool ClearTaskOnLaunch { get; set; }

    /// <summary>Whether it finishes when its task is launched from Home again.</summary>
    public bool FinishOnTaskLaunch { get; set; }

    /// <summary>Whether it finishes once the user leaves it.</summary>
    public bool NoHistory { get; set; }

    /// <summary>As a task's root: whether the task takes the intent of the activity above.</summary>
    public bool RelinquishTaskIdentity { get; set; }

    /// <summary>As a task's root: whether the task is left out of the recent ones.</summary>
    public bool ExcludeFromRecents { get; set; }

    /// <summary>As a task's root: whether the task leaves the recent ones once it is empty.</summary>
    public bool AutoRemoveFromRecents { get; set; }

    /// <summary>How many of its document tasks stay among the recent ones.</summary>
    public int MaxRecents { get; set; } = ActivityInfo.DefaultMaxRecents;

    /// <summary>Whether it can come back after a process death without having saved its state.</summary>
    public bool StateNotNeeded { get; set; }
}

/// <summary>Declares a <see cref="Service"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ServiceAttribute : ComponentAttribute
{
    /// <summary>Whether it runs under a uid of its own, with no permissions.</summary>
    public bool IsolatedProcess { get; set; }

    /// <summary>Whether it stops when the user removes a task of the app.</summary>
    public bool StopWithTask { get; set; }
}

/// <summary>Declares a <see cref="BroadcastReceiver"/>. One that is only registered at run time needs none.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class BroadcastReceiverAttribute : ComponentAttribute;

/// <summary>Declares a <see cref="ContentProvider"/>.</summary>
/// <param name="authorities">The authorities of its URIs.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ContentProviderAttribute(params string[] authorities) : ComponentAttribute
{
    /// <summary>The authorities of its URIs.</summary>
    public IReadOnlyList<string> Authorities { get; } = authorities;

    /// <summary>What a caller must hold to query.</summary>
    public string? ReadPermission { get; set; }

    /// <summary>What a caller must hold to insert, update and delete.</summary>
    public string? WritePermission { get; set; }

    /// <summary>Whether its URIs can be granted to apps that lack those permissions.</summary>
    public bool GrantUriPermissions { get; set; }

    /// <summary>Within a process, higher ones are created first.</summary>
    public int InitOrder { get; set; }
}

/// <summary>Opens a component to implicit intents. As in a manifest, any scheme goes with any host and any path.</summary>
/// <param name="actions">The actions that it takes.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class IntentFilterAttribute(params string[] actions) : Attribute
{
    /// <summary>The actions that it takes.</summary>
    public IReadOnlyList<string> Actions { get; } = actions;

    /// <summary>An activity needs <see cref="Intent.CategoryDefault"/> among them to be started implicitly.</summary>
    public string[] Categories { get; set; } = [];

    /// <summary>Such as <c>text/plain</c> or <c>image/*</c>.</summary>
    public string[] MimeTypes { get; set; } = [];

    /// <summary>Such as <c>https</c>.</summary>
    public string[] Schemes { get; set; } = [];

    /// <summary>Such as <c>example.com</c>, <c>*.example.com</c> or <c>example.com:8443</c>. They need a scheme.</summary>
    public string[] Hosts { get; set; } = [];

    /// <summary>Whole paths. Paths of every kind need a host.</summary>
    public string[] Paths { get; set; } = [];

    /// <summary>What a path may start with.</summary>
    public string[] PathPrefixes { get; set; } = [];

    /// <summary>Paths in Android's simple glob, with one level of backslashes less than in XML.</summary>
    public string[] PathPatterns { get; set; } = [];

    /// <summary>Higher ones come first.</summary>
    public int Priority { get; set; }
}
