namespace AndroidActors.Hosting.Shell.Files;

/// <summary>Paths of the device. They are only ever keys into its own tree, and never given to the host.</summary>
internal static class DevicePath
{
    /// <summary>The path as seen from a working directory. An empty one stays empty, and names nothing.</summary>
    public static string From(string directory, string path) =>
        path is "" or ['/', ..] ? path : $"{directory.TrimEnd('/')}/{path}";

    /// <summary>The names from the root down, with <c>.</c> and <c>..</c> applied. The root is its own parent.</summary>
    public static List<string> Names(string path)
    {
        List<string> names = [];
        foreach (var name in path.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if (name is not ("." or ".."))
                names.Add(name);
            else if (name == ".." && names.Count > 0)
                names.RemoveAt(names.Count - 1);
        }
        return names;
    }

    public static string Normalize(string path) => "/" + string.Join('/', Names(path));
}
