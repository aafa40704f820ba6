using AndroidActors.Messages.Tracing;

namespace AndroidActors.Hosting.Device.Tracing;

/// <summary>The formats that a trace is written in.</summary>
internal static class TraceFile
{
    /// <exception cref="DeviceException">The name ends in neither .mmd nor .json.</exception>
    public static Action<Trace, Stream> FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".mmd" => MermaidDiagram.Write,
        ".json" => ChromeTrace.Write,
        _ => throw new DeviceException($"A trace file ends in .mmd (Mermaid) or .json (Perfetto), unlike '{path}'."),
    };

    /// <summary>Fails now if the file could not be written later. An existing file keeps what it has.</summary>
    public static void Check(string path)
    {
        _ = FormatOf(path);
        var isNew = !File.Exists(path);
        Guard(path, () =>
        {
            File.Open(path, FileMode.OpenOrCreate, FileAccess.Write).Dispose();
            if (isNew)
                File.Delete(path);
        });
    }

    /// <summary>Writes a file of the host.</summary>
    public static void Write(Trace trace, string path)
    {
        var format = FormatOf(path);
        Guard(path, () =>
        {
            using var file = File.Create(path);
            format(trace, file);
        });
    }

    private static void Guard(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new DeviceException($"Cannot write the trace to '{path}': {exception.Message}", exception);
        }
    }
}
