namespace AndroidActors.Messages.Services;

/// <summary>What is to become of a started service if its process dies, with Android's values.</summary>
public enum StartMode
{
    /// <summary>It is created again, but gets no start command.</summary>
    StickyCompatibility = 0,

    /// <summary>It is created again, and gets a start command with a null intent.</summary>
    Sticky = 1,

    /// <summary>It is not created again, unless a start is still waiting.</summary>
    NotSticky = 2,

    /// <summary>It gets this intent again, until it has stopped itself with this start id or a later one.</summary>
    RedeliverIntent = 3,
}

/// <summary>Why a service gets a start command again, with Android's values.</summary>
[Flags]
public enum StartFlags
{
    /// <summary>It is the first time.</summary>
    None = 0,

    /// <summary>It asked for that with <see cref="StartMode.RedeliverIntent"/>.</summary>
    Redelivery = 1,

    /// <summary>Its process died before the last attempt had returned.</summary>
    Retry = 2,
}
