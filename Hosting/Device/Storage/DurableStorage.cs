using Akka.Actor;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;

namespace AndroidActors.Hosting.Device.Storage;

/// <summary>A data partition in a database. It is opened at its first use, and again after a failure or a takeover.</summary>
internal sealed class DurableStorage(ProcessIdentity identity, OsEnvironment environment, DataStore store)
    : DeviceActor(identity, environment), IStorage
{
    private readonly Queue<(StoredEntry Entry, TaskCompletionSource Done)> _writing = new();
    private ImmutableDictionary<string, object> _values = [];
    private TaskCompletionSource? _loading;
    private IActorRef? _journal;
    private WorkHold _hold;

    public async Task<Blob<ImmutableDictionary<string, object>>> ReadAsync(string prefix)
    {
        await OpenAsync();
        return new([.. _values.Where(entry => entry.Key.StartsWith(prefix, StringComparison.Ordinal))]);
    }

    public async Task WriteAsync(string key, Blob<object?> value)
    {
        var write = (Entry: StoredEntry.Of(key, value.Value), Done: new TaskCompletionSource());
        await OpenAsync();
        _writing.Enqueue(write);
        _journal!.Tell(write.Entry);
        await write.Done.Task;
    }

    protected override void Handle(object message)
    {
        if (message is TakeOverStorage)
            Close("system_server moved to this node");
        if (!Sender.Equals(_journal))
            return;
        switch (message)
        {
            case StoreJournal.Loaded(var values):
                _values = values;
                _loading!.SetResult();
                break;
            case StoreJournal.Written when _writing.Dequeue() is var (entry, done):
                _values = entry.Value is null ? _values.Remove(entry.Key) : _values.SetItem(entry.Key, entry.Value);
                done.SetResult();
                break;
            case StoreJournal.Failed(var cause):
                Close(cause);
                break;
            case Terminated:
                Close("its journal stopped");
                break;
        }
    }

    /// <summary>The database's threads are not the kernel's.</summary>
    protected override void AfterMessage() =>
        _hold.Set(Kernel.Work, _writing.Count > 0 || _loading is { Task.IsCompleted: false });

    protected override void PostStop() => _hold.Set(Kernel.Work, false);

    protected override Directive OnChildFailed(Exception cause)
    {
        Close(cause.GetBaseException().Message);
        return Directive.Stop;
    }

    private Task OpenAsync()
    {
        if (_loading is null)
        {
            _loading = new TaskCompletionSource();
            _journal = Context.Watch(Context.ActorOf(
                Props.Create<StoreJournal>(Self, Kernel.Settings.GetByteSize("storage.compact-after")!.Value)));
        }
        return _loading.Task;
    }

    private void Close(string cause)
    {
        var (loading, writes) = (_loading, _writing.ToArray());
        if (_journal is not null)
            Context.Stop(_journal);
        (_loading, _journal) = (null, null);
        _writing.Clear();
        if (loading is { Task.IsCompleted: false })
            loading.SetException(new StorageException(store.Failure = store.CannotOpen(cause)));
        foreach (var (_, done) in writes)
            done.SetException(new StorageException($"Cannot write to {store.Name}: {cause}"));
        // A failed child is reported outside any message, so AfterMessage would not follow.
        Self.Tell(cause);
    }
}
