namespace AndroidActors.Messages.Content;

/// <summary>How much memory the system wants back, with Android's values.</summary>
public enum TrimMemoryLevel
{
    /// <summary>Nothing has been asked for. No callback has this level.</summary>
    None = 0,

    /// <summary>The process is in use, and memory is getting short.</summary>
    RunningModerate = 5,

    /// <summary>The process is in use, and memory is low.</summary>
    RunningLow = 10,

    /// <summary>The process is in use, and the system can hardly keep any other.</summary>
    RunningCritical = 15,

    /// <summary>The process's UI is no longer shown.</summary>
    UiHidden = 20,

    /// <summary>The process is in the background, and should give up what is cheap to rebuild.</summary>
    Background = 40,

    /// <summary>The process is in the background, and should give up more.</summary>
    Moderate = 60,

    /// <summary>The process is in the background, and should give up all that it can.</summary>
    Complete = 80,
}
