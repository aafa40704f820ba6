using Akka.Actor;
using AndroidActors.Messages.Boot;

namespace AndroidActors.Actors.Boot;

/// <summary>The live processes of the device, by pid and by actor.</summary>
internal sealed class ProcessTable
{
    private readonly Dictionary<int, ProcessRow> _byPid = [];
    private readonly Dictionary<IActorRef, int> _pids = [];

    public ImmutableArray<ProcessRow> Rows => [.. _byPid.Values.OrderBy(row => row.Identity.Pid)];

    public ProcessRow? Find(int pid) => _byPid.GetValueOrDefault(pid);

    public void Add(ProcessRow row) => (_byPid[row.Identity.Pid], _pids[row.Actor]) = (row, row.Identity.Pid);

    public void Remove(IActorRef actor)
    {
        if (_pids.Remove(actor, out var pid) && _byPid.GetValueOrDefault(pid)?.Actor.Equals(actor) == true)
            _byPid.Remove(pid);
    }
}
