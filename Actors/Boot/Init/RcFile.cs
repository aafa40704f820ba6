using AndroidActors.Actors.Packages.Parsing.Sources;

namespace AndroidActors.Actors.Boot.Init;

/// <summary>Reads a user's init script. An import is looked for beside it, by file name, and nowhere else on the host.</summary>
internal static class RcFile
{
    private const int MaxBytes = 1024 * 1024;

    /// <exception cref="InvalidDataException">It is no init script, or is past a limit.</exception>
    /// <exception cref="IOException">It cannot be read.</exception>
    public static RcScript Read(string path, ImmutableDictionary<string, string> properties)
    {
        if (!File.Exists(path))
            throw new FileNotFoundException(Directory.Exists(path) ? "it is a folder, not a file" : "there is no such file");
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var script = RcParser.Parse(Path.GetFileName(path), Text(path), Beside, properties);
        return script.Actions.IsEmpty && script.Services.IsEmpty
            ? throw new InvalidDataException(
                $"it has no 'on' or 'service' section. {script.Errors.Concat(script.MissingImports).FirstOrDefault()}".TrimEnd())
            : script.WithStandardDaemons();

        string? Beside(string name) => Path.Join(folder, name) is var import && File.Exists(import) ? Text(import) : null;
    }

    private static string Text(string path)
    {
        if (SourceText.LengthOf(new FileInfo(path)) > MaxBytes)
            throw new InvalidDataException($"{Path.GetFileName(path)} is larger than the limit of 1 MiB");
        var text = SourceText.Read(path);
        if (text.Contains('\0'))
            throw new InvalidDataException($"{Path.GetFileName(path)} is not a text file");

        // A byte that did not decode is harmless in a comment. Elsewhere its code page could only be guessed.
        var bad = Array.FindIndex(
            text.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries),
            line => line.Contains('\uFFFD') && !line.StartsWith('#'));
        return bad < 0
            ? text
            : throw new InvalidDataException($"{Path.GetFileName(path)} line {bad + 1} is not UTF-8. Save it as UTF-8");
    }
}
