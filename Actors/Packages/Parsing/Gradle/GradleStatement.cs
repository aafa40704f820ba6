using AndroidActors.Actors.Packages.Parsing.Sources;

namespace AndroidActors.Actors.Packages.Parsing.Gradle;

/// <summary>One statement of a script.</summary>
/// <param name="Scope">The blocks around it, such as <c>android.defaultConfig</c>.</param>
/// <param name="Conditional">It is in a branch, a loop or a function, so it may never run.</param>
/// <param name="Tokens">Its text.</param>
internal sealed record GradleStatement(string Scope, bool Conditional, Token[] Tokens)
{
    private const int MaxScopeLength = 512, MaxTokens = 4096;

    /// <summary>In a plugin's class, the body of <c>apply</c> is read as if it were a script.</summary>
    public static IEnumerable<GradleStatement> ReadFile(string? path, bool isPluginClass = false) =>
        path is null ? [] : ReadAll(SourceText.Read(path), isPluginClass);

    public static IEnumerable<GradleStatement> ReadAll(string script, bool isPluginClass = false)
    {
        var tokens = GradleLexer.Read(script);
        var outer = new Stack<(string Scope, bool Conditional)>();
        var (scope, conditional) = ("", false);
        var current = new List<Token>();
        var (depth, assigns) = (0, false);
        for (var i = 0; i <= tokens.Count; i++)
        {
            var token = i < tokens.Count ? tokens[i] : new Token(TokenKind.Symbol, ";");

            // After an equals sign, braces belong to the value.
            var ends = depth == 0 && (token.Code is ";" or "}" || (token.Code == "{" && !assigns)
                || (token.Code == "\n" && !Continues(current, i + 1 < tokens.Count ? tokens[i + 1] : default)));
            if (!ends)
            {
                assigns |= depth == 0 && token.Code is "=" or "+=" or "by" && current is not [{ Code: "override" }, ..];
                depth = Math.Max(0, depth + token.Nesting);
                if (token.Code != "\n")
                    current.Add(token);
                continue;
            }

            if (current.Count is > 0 and < MaxTokens
                && (token.Code != "{" || scope.EndsWith("dependencies", StringComparison.Ordinal)))
                yield return new GradleStatement(scope, conditional, [.. current]);
            if (token.Code == "{")
            {
                outer.Push((scope, conditional));
                var name = scope.Length + current.Count >= MaxScopeLength ? null
                    : isPluginClass && WrapsPlugin(current) ? ""
                    : BlockName([.. current]);
                (scope, conditional) = (GradleNames.Join(scope, name ?? ""), conditional || name is null);
            }
            else if (token.Code == "}" && outer.Count > 0)
            {
                (scope, conditional) = outer.Pop();
            }

            current.Clear();
            assigns = false;
        }
    }

    private static bool Continues(List<Token> current, Token next) => current.Count > 0
        && (current[^1].Code is "," or "=" or "+=" or "+" or "?" or ":" or "?:" or "."
            || next.Code is "." or "?." or "?:" or "?" or ":" or "{");

    private static bool WrapsPlugin(List<Token> header) => header
        is [{ Code: "class" }, ..] or [_, { Code: "class" }, ..]
        or [{ Code: "override" }, { Code: "fun" }, { Code: "apply" }, ..]
        or [{ Code: "with" }, { Code: "(" }, { Code: "target" or "project" or "pluginManager" }, ..]
        or [{ Code: "target" or "project" or "pluginManager" }, { Code: "." }, { Code: "run" or "apply" }];

    /// <summary>Null for a block that is control flow.</summary>
    private static string? BlockName(ReadOnlySpan<Token> header)
    {
        if (header is [{ Code: "internal" or "public" or "private" }, .. var declaration])
            header = declaration;
        if (header is [{ Code: "object" }, { Kind: TokenKind.Word } name])
            return name.Text;
        if (header is [.., { Code: "configure" }, { Code: "<" }, var type, _]
            && type.Code is "ApplicationExtension" or "BaseAppModuleExtension" or "SettingsExtension")
        {
            return "android";
        }

        // Groovy's "release shared >> { }" composes two closures for one block.
        if (header is [{ Kind: TokenKind.Word } composed, { Kind: TokenKind.Word }, { Code: ">" }, { Code: ">" }])
            return composed.Text;
        if (header is [{ IsString: true } quoted])
            return quoted.Text;
        if (header is [{ Code: "else" or "try" or "finally" or "do" or "when" }])
            return null;
        var path = GradleNames.Read(ref header);
        return header.IsEmpty ? path : null;
    }
}
