using AndroidActors.Actors.Packages.Parsing.Sources;

namespace AndroidActors.Actors.Packages.Parsing.Gradle;

/// <summary>A project's own Gradle code, in buildSrc and its included builds: constants and convention plugins.</summary>
internal sealed class BuildLogic
{
    private const int MaxFiles = 1000, MaxBuilds = 16, MaxDepth = 12;

    private readonly List<string> _files;

    public BuildLogic(string root, string? settings)
    {
        // A build outside the project, such as React Native's, is somebody else's code.
        var included = GradleStatement.ReadFile(settings)
            .Where(statement => statement.Tokens[0].Code == "includeBuild")
            .SelectMany(statement => statement.Tokens.Where(token => token.IsString).Take(1))
            .Select(token => token.Text)
            .Where(name => !name.Contains("..", StringComparison.Ordinal) && !name.Contains('\0') && !Path.IsPathRooted(name));
        _files =
        [
            .. included.Prepend("build-logic").Prepend("buildSrc").Distinct().Take(MaxBuilds)
                .SelectMany(name => Folders.Below(Path.Combine(root, name), MaxDepth))
                .SelectMany(folder => Folders.Files(folder, "*"))
                .Where(file => Path.GetExtension(file) is ".kt" or ".kts" or ".gradle")
                .Take(MaxFiles),
        ];
    }

    public IEnumerable<string> KotlinFiles => _files.Where(file => Path.GetExtension(file) == ".kt");

    /// <summary>The file of each plugin by its id: a script named after it, or the class that is registered for it.</summary>
    public Dictionary<string, string> Plugins(GradleValues values)
    {
        var plugins = new Dictionary<string, string>();
        foreach (var script in _files.Except(KotlinFiles))
        {
            var name = Path.GetFileName(script).Split(".gradle")[0];
            if (name != "build")
            {
                plugins.TryAdd(name, script);
                continue;
            }

            foreach (var block in GradleStatement.ReadFile(script).GroupBy(statement => statement.Scope))
            {
                string? Property(string key) =>
                    block.FirstOrDefault(statement => statement.Tokens[0].Code == key) is { } found
                        ? values.FirstText(found.Tokens.AsSpan(1))
                        : null;

                if (Property("implementationClass")?.Split('.')[^1] is { } type && Property("id") is { } id
                    && KotlinFiles.FirstOrDefault(file => Path.GetFileNameWithoutExtension(file) == type) is { } source)
                {
                    plugins.TryAdd(id, source);
                }
            }
        }

        return plugins;
    }
}
