using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Cli.Soak;

/// <summary>Reports a failure, and writes the script that leads to it.</summary>
/// <param name="seed">The soak's.</param>
/// <param name="path">Where the user wants the script, failure or not; or null.</param>
/// <param name="options">What <c>run</c> needs to boot the same device.</param>
internal sealed class Replay(int seed, string? path, IEnumerable<string> options)
{
    /// <summary>Gives the exit code.</summary>
    public int Fail(string when, string cause, Action<TextWriter> write)
    {
        Console.Error.WriteLine($"Failed with seed {seed}, at {when}. {cause}");
        var file = path ?? Path.Combine(Directory.CreateTempSubdirectory("android-actors-").FullName, $"soak-{seed}.sh");
        Write(file, write);
        Console.Error.WriteLine($"To replay it: android-actors run {string.Join(' ', options.Append(file))}");
        return 1;
    }

    public void WriteIfWanted(Action<TextWriter> write)
    {
        if (path is not null)
            Write(path, write);
    }

    private static void Write(string file, Action<TextWriter> write)
    {
        try
        {
            using var writer = new StreamWriter(file) { NewLine = "\n" };
            write(writer);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new DeviceException($"Cannot write '{file}': {exception.Message}", exception);
        }
    }
}
