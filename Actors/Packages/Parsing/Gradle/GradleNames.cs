namespace AndroidActors.Actors.Packages.Parsing.Gradle;

/// <summary>Gives the many spellings of a Gradle property one dotted name.</summary>
/// <remarks><c>rootProject.extra["sdk"]</c>, <c>project.findProperty("sdk")</c> and <c>ext.sdk</c> are all <c>sdk</c>.</remarks>
internal static class GradleNames
{
    public static string Join(string scope, string name) =>
        scope.Length == 0 || name.Length == 0 ? scope + name : $"{scope}.{name}";

    /// <summary>Takes a name from the front of the tokens. It stops before a call such as <c>.toInt()</c>.</summary>
    public static string? Read(ref ReadOnlySpan<Token> tokens)
    {
        string? name = null;
        while (true)
        {
            var rest = name is null ? tokens : tokens is [{ Code: "." or "?." }, .. var afterDot] ? afterDot : [];
            if (name is not null && tokens is [{ Code: "[" }, { IsString: true } key, { Code: "]" }, ..])
            {
                name = Join(name, key.Text);
                tokens = tokens[3..];
            }
            else if (rest is [var method, { Code: "(" }, { IsString: true } argument, { Code: ")" }, ..] && IsLookup(method.Code))
            {
                name = Join(name ?? "", argument.Text);
                tokens = rest[4..];
            }
            else if (rest is [{ Kind: TokenKind.Word } word, .. var after] && (name is null || after is not [{ Code: "(" }, ..]))
            {
                name = Join(name ?? "", IsHolder(word.Text) ? "" : word.Text);
                tokens = after;
            }
            else
            {
                return name;
            }
        }
    }

    private static bool IsHolder(string word) => word is "project" or "rootProject" or "ext" or "extra" or "properties"
        or "providers" or "buildscript" or "allprojects" or "subprojects" or "apply";

    private static bool IsLookup(string? method) => method is "get" or "property" or "getProperty" or "findProperty"
        or "gradleProperty" or "getByName" or "named" or "create" or "register" or "maybeCreate";
}
