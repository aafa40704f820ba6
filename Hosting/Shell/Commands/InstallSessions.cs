using AndroidActors.Actors.Packages.Parsing.Apks;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>An install that is being put together, and the files that it has been given.</summary>
internal sealed class InstallSession(InstallRequest request) : IDisposable
{
    public InstallRequest Request => request;

    public List<(Stream Stream, string Name)> Files { get; } = [];

    public void Dispose() => Files.ForEach(file => file.Stream.Dispose());
}

/// <summary>The device's open install sessions. A client may use another shell for each step.</summary>
internal sealed class InstallSessions : IDisposable
{
    private const int MaxSessions = 1024;

    private readonly Dictionary<int, InstallSession> _open = [];
    private int _lastId;

    public static InstallSessions Of(AndroidDevice device) => device.Part(() => new InstallSessions());

    public int Create(InstallRequest request)
    {
        lock (_open)
        {
            if (_open.Count == MaxSessions)
                throw new ShellException($"Too many active sessions: commit or abandon one of the {MaxSessions}", 255);
            _open[++_lastId] = new InstallSession(request);
            return _lastId;
        }
    }

    public InstallSession Find(int id)
    {
        lock (_open)
            return _open.GetValueOrDefault(id)
                ?? throw new ShellException($"Security exception: Caller has no access to session {id}", 255);
    }

    /// <summary>The session takes the file over, in place of any of that name.</summary>
    public void Add(int id, string name, Stream file)
    {
        lock (_open)
        {
            var files = Find(id).Files;
            if (files.Find(old => old.Name == name) is { Stream: not null } replaced && files.Remove(replaced))
                replaced.Stream.Dispose();
            ApkSet.CheckCount(files.Count + 1);
            files.Add((file, name));
        }
    }

    /// <summary>Closes a session. The caller disposes it.</summary>
    public InstallSession Take(int id)
    {
        lock (_open)
        {
            var session = Find(id);
            _open.Remove(id);
            return session;
        }
    }

    public void Dispose()
    {
        lock (_open)
        {
            foreach (var session in _open.Values)
                session.Dispose();
            _open.Clear();
        }
    }
}
