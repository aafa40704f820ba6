using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Broadcasts;

/// <summary>The receivers that running processes have registered, indexed by action.</summary>
internal sealed class ReceiverRegistry(int limit)
{
    private readonly Dictionary<AppProcess, List<RegisteredReceiver>> _byProcess = [];
    private readonly Dictionary<long, RegisteredReceiver> _byNumber = [];
    private readonly Dictionary<string, HashSet<long>> _byAction = [];
    private long _lastNumber;

    public IEnumerable<RegisteredReceiver> All => _byNumber.Values.OrderBy(receiver => receiver.Number);

    public bool Contains(RegisteredReceiver receiver) => _byNumber.ContainsKey(receiver.Number);

    /// <exception cref="InvalidOperationException">The process has reached its limit.</exception>
    public RegisteredReceiver Add(AppProcess process, int id, string package, IntentFilter filter, string? permission)
    {
        var own = _byProcess.GetValueOrDefault(process) ?? [];
        if (own.Find(old => old.Id == id && old.Permission == permission && AreEqual(old.Filter, filter)) is { } again)
            return again;
        if (own.Count >= limit)
        {
            throw new InvalidOperationException(
                $"Too many receivers, total of {own.Count}, registered for pid: {process.Pid}, callerPackage: {package}");
        }
        var receiver = new RegisteredReceiver(++_lastNumber, process, id, package, filter, permission);
        (_byProcess[process] = own).Add(_byNumber[receiver.Number] = receiver);
        foreach (var action in filter.Actions)
            (_byAction.GetValueOrDefault(action) ?? (_byAction[action] = [])).Add(receiver.Number);
        return receiver;
    }

    /// <summary>Removes one receiver of the process, or with null all of them.</summary>
    public void Remove(AppProcess process, int? id)
    {
        if (!_byProcess.TryGetValue(process, out var own))
            return;
        foreach (var receiver in own.Where(receiver => id is null || receiver.Id == id))
        {
            _byNumber.Remove(receiver.Number);
            foreach (var action in receiver.Filter.Actions.Distinct())
            {
                if (_byAction[action].Remove(receiver.Number) && _byAction[action].Count == 0)
                    _byAction.Remove(action);
            }
        }
        own.RemoveAll(receiver => !Contains(receiver));
        if (own.Count == 0)
            _byProcess.Remove(process);
    }

    /// <summary>Each receiver that matches, once, by priority and then in the order of registration.</summary>
    public RegisteredReceiver[] Matching(Intent intent)
    {
        if (intent.Component is not null)
            return [];
        var candidates = intent.Action is null
            ? All
            : (_byAction.GetValueOrDefault(intent.Action) ?? []).Order().Select(number => _byNumber[number]);
        return
        [
            .. candidates.Where(receiver => (intent.Package ?? receiver.Package) == receiver.Package)
                .Where(receiver => FilterMatcher.Accepts(receiver.Filter, intent))
                .DistinctBy(receiver => (receiver.Process, receiver.Id)).OrderByDescending(receiver => receiver.Priority),
        ];
    }

    private static bool AreEqual(IntentFilter a, IntentFilter b) =>
        a.Priority == b.Priority && a.Actions.SequenceEqual(b.Actions) && a.Categories.SequenceEqual(b.Categories)
        && a.Types.SequenceEqual(b.Types) && a.Schemes.SequenceEqual(b.Schemes) && a.Authorities.SequenceEqual(b.Authorities)
        && a.Paths.SequenceEqual(b.Paths) && a.SchemeSpecificParts.SequenceEqual(b.SchemeSpecificParts);
}
