using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Processes;

/// <summary>In whose name a broadcast is sent or a service is started.</summary>
/// <param name="Identity">Whose permissions count.</param>
/// <param name="Package">Its package, if it has one.</param>
internal sealed record Requester(CallingIdentity Identity, string? Package) : IParcelable
{
    public int Uid => Identity.Uid;

    public int Pid => Identity.Pid;

    /// <summary>It counts as the user's action, so its story replaces what <c>why</c> prints.</summary>
    public bool Explain { get; init; }

    /// <summary>Who it is, in plain words.</summary>
    public string Label => Uid == Uids.Shell ? "the shell" : Package ?? (Uids.IsRootOrSystem(Uid) ? "the system" : $"uid {Uid}");
}
