using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Cli;

/// <summary>Text files that the command line names. A byte-order mark selects the encoding; otherwise it is UTF-8.</summary>
internal static class HostFiles
{
    public static AppPackage ReadApp(string path)
    {
        var app = AppPackage.FromFile(path);
        foreach (var warning in app.Warnings)
            Console.Error.WriteLine($"warning: {warning}");
        return app;
    }

    public static StreamReader OpenText(string path)
    {
        try
        {
            return Directory.Exists(path) ? throw new DeviceException($"{path} is a folder, not a file.") : new StreamReader(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new DeviceException($"Cannot read '{path}': {exception.Message}", exception);
        }
    }

    public static string ReadText(string path)
    {
        using var reader = OpenText(path);
        return reader.ReadToEnd();
    }
}
