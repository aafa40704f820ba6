namespace AndroidActors.Actors.Packages.Parsing.Sources;

/// <summary>Lists folders in a fixed order. One that is absent or unreadable is empty.</summary>
internal static class Folders
{
    private const int MaxVisited = 50_000;

    public static string[] In(string folder) =>
        Directory.Exists(folder) ? Sorted(Directory.GetDirectories(folder, "*", new EnumerationOptions())) : [];

    public static string[] Files(string folder, string pattern) =>
        Directory.Exists(folder) ? Sorted(Directory.GetFiles(folder, pattern, new EnumerationOptions())) : [];

    /// <summary>A folder and those below it, nearest first, without links, build output and the given name.</summary>
    public static IEnumerable<string> Below(string top, int maxDepth, string? except = null)
    {
        var queue = new Queue<(string Folder, int Depth)>([(top, 0)]);
        for (var visited = 0; visited < MaxVisited && queue.TryDequeue(out var next); visited++)
        {
            yield return next.Folder;
            foreach (var child in next.Depth < maxDepth ? In(next.Folder) : [])
            {
                var name = Path.GetFileName(child);
                if (name is not ("build" or "node_modules") && name != except && new DirectoryInfo(child).LinkTarget is null)
                    queue.Enqueue((child, next.Depth + 1));
            }
        }
    }

    private static string[] Sorted(string[] paths)
    {
        Array.Sort(paths, StringComparer.Ordinal);
        return paths;
    }
}
