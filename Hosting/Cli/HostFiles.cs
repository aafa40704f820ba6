using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Cli;

/// <summary>Text files that the command line names. A byte-order mark selects the encoding; otherwise it is UTF-8.</summary>
internal static class HostFiles
{
    public static StreamReader OpenText(string path)
    {
        try
        {
            return Directory.Exists(path) ? throw new DeviceException($"{path} is a folder, not a file.") : new StreamReader(
                path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new DeviceException($"Cannot read '{path}': {exception.Message}", exception);
        }
    }

    public static string ReadText(string path)
    {
        using var reader = OpenText(path);
        return Decoded(reader.ReadToEnd(), path);
    }

    /// <summary>Refuses text with bytes that did not decode, since their code page could only be guessed.</summary>
    public static string Decoded(string text, string source) =>
        text.Split('\n', StringSplitOptions.TrimEntries).FirstOrDefault(line => line.Contains('\uFFFD')) is { } bad
            ? throw new DeviceException($"{source} is not UTF-8, at: {bad[..Math.Min(bad.Length, 80)]}. Save it as UTF-8.")
            : text;
}
