using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Processes;

/// <summary>A client's use of a service or provider in another process, along which priority passes to the host.</summary>
internal sealed record ProcessLink(ProcessKey Client, ProcessKey Host, LinkKind Kind, BindFlags Flags, ComponentName Component);

internal enum LinkKind { Binding, Provider }

/// <summary>
/// Tells the activity manager of a link, or with null that it has ended. The sender picks an id that is its own.
/// </summary>
internal sealed record SetLink(string Id, ProcessLink? Link);

/// <summary>
/// A process missed a deadline. The activity manager writes the report, and kills it if it is in the background.
/// </summary>
internal sealed record AppNotResponding(AppProcess Process, string Reason, ComponentName? Activity = null)
{
    /// <summary>If it is not killed, it is made to crash with the same reason.</summary>
    public bool ThenCrash { get; init; }
}

/// <summary>Published by the activity manager. A uid that it has not spoken of is <see cref="UidState.NotRunning"/>.</summary>
internal sealed record UidStateChanged(int Uid, UidState State);

internal enum UidState
{
    NotRunning,

    /// <summary>Running, but in the background for longer than the settle time, or never in the foreground.</summary>
    Idle,

    /// <summary>In the background, for less than the settle time.</summary>
    RecentlyActive,

    Foreground,
}
