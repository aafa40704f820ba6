using Akka.Actor;

namespace AndroidActors.Messages.Boot;

/// <summary>The daemons that a process inherits from its parent. In a cluster they are those of system_server's node.</summary>
internal sealed record OsEnvironment(IActorRef Init, IActorRef Logd, IActorRef ServiceManager);

internal sealed record ProcessIdentity(int Pid, int Uid, string Name);
