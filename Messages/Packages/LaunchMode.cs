namespace AndroidActors.Messages.Packages;

/// <summary><c>android:launchMode</c>.</summary>
public enum LaunchMode
{
    /// <summary>Each start makes a new instance.</summary>
    Standard,

    /// <summary>An instance on top of the task gets the intent.</summary>
    SingleTop,

    /// <summary>One instance, in the task of its affinity. A start clears what is above it.</summary>
    SingleTask,

    /// <summary>One instance, alone in its task.</summary>
    SingleInstance,

    /// <summary>Always the root of its task. It may have several tasks.</summary>
    SingleInstancePerTask,
}

/// <summary><c>android:documentLaunchMode</c>.</summary>
public enum DocumentLaunchMode
{
    /// <summary>The intent's flags decide.</summary>
    None,

    /// <summary>A task for each document, which later starts reuse.</summary>
    IntoExisting,

    /// <summary>A new task for each start.</summary>
    Always,

    /// <summary>No document task, whatever the intent's flags.</summary>
    Never,
}
