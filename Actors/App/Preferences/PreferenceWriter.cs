using System.Security;
using Akka.Actor;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.App.Preferences;

/// <summary>A process's copy of one file, and how much of it is durable. Safe on any thread.</summary>
internal sealed class PreferenceWriter(ProcessState process, string name, PreferenceFile read, Func<PreferenceFile, Task> write)
{
    private readonly Lock _gate = new();
    private volatile PreferenceFile _file = read;
    private long _durable;
    private bool _writingLater;

    public Bundle Values => _file.Values;

    /// <summary>An edit that returns the bundle that it was given has changed nothing.</summary>
    public void Change(Func<Bundle, Bundle> edit)
    {
        lock (_gate)
        {
            if (edit(_file.Values) is var values && values != _file.Values)
                _file = _file with { Values = values, Edit = _file.Edit + 1 };
        }
    }

    /// <summary>Makes the edits so far durable. False, and a line in the log, if that failed.</summary>
    public async Task<bool> WriteAsync()
    {
        var file = _file;
        if (file.Edit <= Interlocked.Read(ref _durable))
            return true;
        try
        {
            await write(file);
        }
        catch (Exception failure) when (failure is InvalidOperationException or SecurityException or RemoteException)
        {
            new ProcessLog(process).Write(
                LogBuffer.Main, LogPriority.Error, "SharedPreferencesImpl", $"Couldn't write {name}: {failure.Message}");
            return false;
        }
        lock (_gate)
            Interlocked.Exchange(ref _durable, Math.Max(_durable, file.Edit));
        return true;
    }

    /// <summary>Writes from the process's own actor, which no app code can block. Edits that pile up become one write.</summary>
    public void WriteLater()
    {
        lock (_gate)
        {
            if (_writingLater)
                return;
            _writingLater = true;
        }
        process.Endpoint.Tell(new Continuation(() => BinderThread.Required.Detach(DrainAsync())), ActorRefs.NoSender);
    }

    private async Task DrainAsync()
    {
        for (var more = true; more;)
        {
            var tried = _file.Edit;
            await WriteAsync();
            lock (_gate)
                more = _writingLater = _file.Edit != tried;
        }
    }
}
