using AndroidActors.Actors.Packages.Parsing.Sources;

namespace AndroidActors.Actors.Packages.Parsing.Gradle;

/// <summary>A folder with a build script, and what that script and the project's shared files say literally.</summary>
internal sealed class GradleModule
{
    private const int MaxLibraries = 500;

    private readonly Lazy<GradleValues> _values;
    private ILookup<string, string>? _modulesByName;

    private GradleModule(string folder, string script)
    {
        (Folder, Script, Root) = (folder, script, folder);
        for (var above = folder; above is not null; above = Path.GetDirectoryName(above))
        {
            if (FindScript(above, "settings") is null)
                continue;
            Root = above;
            break;
        }

        _values = new Lazy<GradleValues>(ReadValues);
    }

    public string Folder { get; }
    public string Script { get; }

    /// <summary>The folder of settings.gradle, or else the module's own.</summary>
    public string Root { get; }

    public GradleValues Values => _values.Value;

    /// <summary>It applies the application plugin, by id or by alias, or it sets an applicationId.</summary>
    public bool IsApplication => GradleStatement.ReadFile(Script).Any(statement =>
        statement.Tokens[0].Code == "applicationId"
        || ((statement.Scope == "plugins" || statement.Tokens[0].Code == "apply") && statement.Tokens[^1].Code != "false"
            && string.Concat(statement.Tokens.Select(token => token.Text)).Replace(".", "").Replace("-", "")
                .Contains("androidapp", StringComparison.OrdinalIgnoreCase)));

    public static GradleModule? At(string? folder) =>
        folder is not null && FindScript(folder, "build") is { } script
            ? new GradleModule(Path.GetFullPath(folder), script)
            : null;

    /// <summary>The folders of the project's modules that this one depends on, nearest first.</summary>
    public List<string> Libraries()
    {
        List<string> found = [Folder];
        for (var i = 0; i < found.Count && found.Count < MaxLibraries; i++)
        {
            foreach (var statement in GradleStatement.ReadFile(FindScript(found[i], "build")))
            {
                if (statement.Scope.EndsWith("dependencies", StringComparison.Ordinal)
                    && Ships(statement.Tokens[0].Text)
                    && LibraryFolder(statement.Tokens) is { } folder && !found.Contains(folder))
                {
                    found.Add(folder);
                }
            }
        }

        return found[1..];
    }

    /// <summary>Whether a configuration's libraries go into a release of some flavor.</summary>
    private static bool Ships(string configuration)
    {
        var name = configuration.ToLowerInvariant();
        return Array.Exists(["implementation", "api", "compile"], kind => name.EndsWith(kind, StringComparison.Ordinal))
            && !name.Contains("test", StringComparison.Ordinal) && !name.Contains("debug", StringComparison.Ordinal);
    }

    /// <summary><c>project(":core:ui-kit")</c> and <c>projects.core.uiKit</c> both name the folder core/ui-kit.</summary>
    private string? LibraryFolder(Token[] dependency)
    {
        var named = dependency.SkipWhile(token => token.Code is not ("project" or "projects")).ToArray();
        var path = named is [{ Code: "projects" }, .. var accessor]
            ? accessor.TakeWhile(token => token.Kind == TokenKind.Word || token.Code == ".").Select(token => token.Text)
            : named.Where(token => token.IsString).Take(1).SelectMany(token => token.Text.Split(':'));
        var parts = path.Where(part => part is not ("" or ".")).Select(Plain).ToList();
        if (parts.Count == 0)
            return null;
        var folder = Root;
        foreach (var part in parts)
            folder = folder is null ? null : Folders.In(folder).FirstOrDefault(child => Plain(Path.GetFileName(child)) == part);
        if (folder is not null && FindScript(folder, "build") is not null)
            return folder;

        // The settings script may keep a module elsewhere. It is then the only one of its name.
        _modulesByName ??= Folders.Below(Root, 3, except: "src").Where(each => FindScript(each, "build") is not null)
            .ToLookup(each => Plain(Path.GetFileName(each)));
        return _modulesByName[parts[^1]].ToList() is [var moved] ? moved : folder;

        static string Plain(string name) => name.Replace("-", "").Replace("_", "").ToLowerInvariant();
    }

    private GradleValues ReadValues()
    {
        var values = new GradleValues();
        values.Set("rootDir", Root);
        ReadPairs(Path.Combine(Root, "gradle.properties"), (_, key, value) => values.Set(key, value));
        ReadPairs(Path.Combine(Folder, "gradle.properties"), (_, key, value) => values.Set(key, value));
        ReadPairs(Path.Combine(Root, "gradle", "libs.versions.toml"), (section, key, value) =>
        {
            var name = key.Replace('-', '.').Replace('_', '.');
            if (section == "[versions]" && value is ['"' or '\'', ..])
                values.Set("libs.versions." + name, value.Split(value[0])[1]);
            else if (section == "[plugins]" && value.Split('"', '\'') is [_, var id, ..])
                values.Set("libs.plugins." + name, id.Split(':')[0]);
        });

        var settings = FindScript(Root, "settings");
        var logic = new BuildLogic(Root, settings);
        foreach (var file in logic.KotlinFiles)
            values.ReadConstants(file);

        values.ReadScript(settings, Root);
        if (Root != Folder)
            values.ReadScript(FindScript(Root, "build"), Root);
        values.Set("projectDir", Folder);
        values.ReadScript(Script, Folder, logic.Plugins(values));
        return values;
    }

    /// <summary>The <c>key = value</c> lines of a properties or TOML file, each with its section.</summary>
    private static void ReadPairs(string path, Action<string, string, string> found)
    {
        var section = "";
        foreach (var line in SourceText.Read(path).Split(['\r', '\n'], StringSplitOptions.TrimEntries))
        {
            if (line.StartsWith('['))
                section = line.Split('#')[0].Trim();
            else if (!line.StartsWith('#') && line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
                found(section, key, value);
        }
    }

    private static string? FindScript(string folder, string name) =>
        Array.Find([Path.Combine(folder, name + ".gradle"), Path.Combine(folder, name + ".gradle.kts")], File.Exists);
}
