using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.PendingIntents;

/// <summary>
/// A token for an intent that the system keeps. Whoever has it can have that intent sent with its creator's identity, even after
/// the creator's process has died. It can travel in a Bundle. Two are equal if they stand for the same record.
/// </summary>
public sealed record PendingIntent : IParcelable
{
    internal PendingIntent(int id, string creatorPackage, int creatorUid) =>
        (Id, CreatorPackage, CreatorUid) = (id, creatorPackage, creatorUid);

    /// <summary>The package that created it.</summary>
    public string CreatorPackage { get; }

    /// <summary>The uid whose permissions count when it is sent.</summary>
    public int CreatorUid { get; }

    internal int Id { get; }

    int IParcelable.ParcelSize => 24;

    /// <summary>The hash is that of its record in <c>dumpsys activity intents</c>.</summary>
    public override string ToString() => $"PendingIntent{{{Id:x}}}";
}

/// <summary>How a <see cref="PendingIntent"/> is created, with Android's values.</summary>
[Flags]
public enum PendingIntentFlags
{
    /// <summary>One that exists is returned as it is, with its old extras.</summary>
    None = 0,

    /// <summary>The sender's intent is ignored.</summary>
    Immutable = 1 << 26,

    /// <summary>One that exists is kept, and gets the new extras.</summary>
    UpdateCurrent = 1 << 27,

    /// <summary>One that exists is cancelled first.</summary>
    CancelCurrent = 1 << 28,

    /// <summary>If none exists, the result is null.</summary>
    NoCreate = 1 << 29,

    /// <summary>It is cancelled as it is sent.</summary>
    OneShot = 1 << 30,
}
