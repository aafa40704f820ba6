namespace AndroidActors.Hosting.Shell.Language;

/// <summary>Reads lists, pipelines and compound commands by recursive descent.</summary>
internal sealed class Parser(Scanner scanner)
{
    private readonly WordParser _words = new(scanner);

    private bool AtListEnd => scanner.AtEnd || scanner.At(")") || scanner.At(";;")
        || scanner.RawWord is "then" or "elif" or "else" or "fi" or "do" or "done" or "esac" or "}";

    /// <exception cref="ScriptError">The text is malformed, unfinished or too large.</exception>
    public static Sequence Parse(string text) => text.Length > Limits.ScriptLength
        ? throw new ScriptError($"the text is longer than {Limits.ScriptLength} characters")
        : new Parser(new(text.TrimStart('\uFEFF').Replace("\r\n", "\n").TrimEnd('\r'), depth: 0)).ReadAll();

    public Sequence ReadAll()
    {
        var list = ReadList();
        return scanner.AtEnd ? list : throw scanner.Unexpected();
    }

    public Sequence ReadList()
    {
        var items = ImmutableArray.CreateBuilder<Node>();
        for (scanner.SkipLines(); !AtListEnd; scanner.SkipLines())
        {
            items.Add(ReadAndOr());
            if (scanner.At("&"))
                throw new ScriptError("syntax error: background commands are not supported; quote a URL that has '&'");
            if (scanner.At(";;") || !(scanner.Take(";") || scanner.Take("\n")))
                break;
        }
        return new(items.ToImmutable());
    }

    private Node ReadAndOr()
    {
        var first = ReadPipeline(after: null);
        var rest = ImmutableArray.CreateBuilder<(bool, Node)>();
        while (scanner.At("&&") || scanner.At("||"))
        {
            var symbol = scanner.Next(2);
            scanner.SkipLines();
            rest.Add((symbol == "&&", ReadPipeline(symbol)));
        }
        return rest.Count == 0 ? first : new AndOrList(first, rest.ToImmutable());
    }

    private Node ReadPipeline(string? after)
    {
        if (scanner.TakeKeyword("!"))
            return new Negation(scanner.Nested(() => ReadPipeline(after: null)));
        List<Node> stages = [ReadCommand(after)];
        while (!scanner.At("||") && scanner.Take("|"))
        {
            if (stages.Count == Limits.PipelineStages)
                throw new ScriptError($"a pipeline has more than {Limits.PipelineStages} commands");
            scanner.SkipLines();
            stages.Add(ReadCommand("|"));
        }
        return stages is [var only] ? only : new Pipeline([.. stages]);
    }

    private Node ReadCommand(string? after)
    {
        scanner.SkipBlanks();
        if (scanner.AtEnd && after is not null)
            throw new ScriptError($"syntax error: a command must follow '{after}'", isIncomplete: true);
        if (AtListEnd)
            throw scanner.Unexpected();
        List<Redirection> redirections = [];
        if (scanner.Nested(ReadCompound) is not { } compound)
            return ReadSimple(redirections);
        while (ReadRedirection(redirections))
            continue;
        return redirections.Count == 0 ? compound : new Redirected(compound, [.. redirections]);
    }

    private Node? ReadCompound()
    {
        if (scanner.Take("(("))
            return new ArithmeticCommand(_words.ReadArithmetic());
        if (scanner.Take("("))
        {
            var body = ReadList();
            return scanner.Take(")") ? new Subshell(body) : throw scanner.Unexpected("(");
        }
        return scanner.TakeKeyword("{") ? ReadBody("{", "}")
            : scanner.TakeKeyword("if") ? ReadIf()
            : scanner.TakeKeyword("while") ? new WhileLoop(ReadBody("while", "do"), ReadBody("do", "done"), Until: false)
            : scanner.TakeKeyword("until") ? new WhileLoop(ReadBody("until", "do"), ReadBody("do", "done"), Until: true)
            : scanner.TakeKeyword("for") ? ReadFor()
            : scanner.TakeKeyword("case") ? ReadCase()
            : scanner.TakeKeyword("[[") ? ReadConditional()
            : scanner.RawWord is "function" or "select" ? throw Scanner.Unsupported($"'{scanner.RawWord}' is")
            : null;
    }

    private Sequence ReadBody(string open, string? close)
    {
        var body = ReadList();
        if (body.Items.IsEmpty)
            throw scanner.Unexpected(open);
        if (close is not null)
            Expect(open, close);
        return body;
    }

    private void Expect(string open, string keyword)
    {
        scanner.SkipLines();
        if (!scanner.TakeKeyword(keyword))
            throw scanner.Unexpected(open);
    }

    private Word ExpectWord(string? open)
    {
        scanner.SkipBlanks();
        return scanner.AtWord ? _words.Read() : throw scanner.Unexpected(open);
    }

    private IfClause ReadIf()
    {
        List<(Node, Node)> branches = [];
        do
            branches.Add((ReadBody("if", "then"), ReadBody("if", close: null)));
        while (scanner.TakeKeyword("elif"));
        var otherwise = scanner.TakeKeyword("else") ? ReadBody("if", close: null) : null;
        Expect("if", "fi");
        return new([.. branches], otherwise);
    }

    private ForLoop ReadFor()
    {
        scanner.SkipBlanks();
        var name = Scanner.IsName(scanner.RawWord) ? scanner.Next(scanner.RawWord.Length) : throw scanner.Unexpected("for");
        Expect("for", "in");
        List<Word> items = [];
        for (scanner.SkipBlanks(); scanner.AtWord; scanner.SkipBlanks())
            items.Add(_words.Read());
        scanner.Take(";");
        Expect("for", "do");
        return new(name, [.. items], ReadBody("do", "done"));
    }

    private CaseClause ReadCase()
    {
        var subject = ExpectWord("case");
        Expect("case", "in");
        List<(ImmutableArray<Word>, Node)> branches = [];
        for (scanner.SkipLines(); scanner.RawWord is not "esac"; scanner.SkipLines())
        {
            scanner.Take("(");
            List<Word> patterns = [];
            do
            {
                patterns.Add(ExpectWord("case"));
                scanner.SkipBlanks();
            }
            while (scanner.Take("|"));
            branches.Add(([.. patterns], scanner.Take(")") ? ReadList() : throw scanner.Unexpected("case")));
            if (!scanner.Take(";;"))
                break;
        }
        Expect("case", "esac");
        return new(subject, [.. branches]);
    }

    private Conditional ReadConditional()
    {
        List<Word> words = [];
        for (scanner.SkipLines(); !scanner.TakeKeyword("]]"); scanner.SkipLines())
        {
            words.Add(scanner.Rest switch
            {
                ['&', '&', ..] or ['|', '|', ..] => Word.Of(scanner.Next(2)),
                ['(' or ')' or '<' or '>', ..] => Word.Of(scanner.Next(1)),
                _ => ExpectWord("[["),
            });
        }
        return new([.. words]);
    }

    private SimpleCommand ReadSimple(List<Redirection> redirections)
    {
        List<(string, Word)> assignments = [];
        List<Word> words = [];
        while (true)
        {
            if (ReadRedirection(redirections))
                continue;
            if (!scanner.AtWord)
                break;
            var length = Scanner.NameLength(scanner.Rest);
            var assigns = length > 0 && scanner.Rest[length..] is ['=', ..];
            if (assigns && words.Count == 0)
                assignments.Add((scanner.Next(length + 1)[..^1], _words.Read()));
            else if (assigns && words[0].Parts is [Literal { Text: "export" }])
                words.Add(new([.. _words.Read().Parts.Select(part => part with { Quoted = true })]));
            else
                words.Add(_words.Read());
        }
        if (scanner.At("()") && words.Count == 1)
            throw Scanner.Unsupported("functions are");
        return assignments.Count + words.Count + redirections.Count > 0
            ? new([.. assignments], [.. words], [.. redirections])
            : throw scanner.Unexpected();
    }

    private bool ReadRedirection(List<Redirection> redirections)
    {
        scanner.SkipBlanks();
        var both = scanner.At("&>") && scanner.Take("&");
        int? descriptor = scanner.Rest is [>= '0' and <= '9', '<' or '>', ..] ? scanner.Next() - '0' : null;
        if (scanner.Rest is ['<', '<', ..])
            throw Scanner.Unsupported("here-documents are");
        if (scanner.Rest is ['<', '&' or '>' or '(', ..] or ['>', '(', ..])
            throw Scanner.Unsupported($"'{scanner.Next(2)}' is");
        RedirectionKind? found = scanner.Take(">>") ? RedirectionKind.Append
            : scanner.Take(">&") ? RedirectionKind.Duplicate
            : scanner.Take(">|") || scanner.Take(">") ? RedirectionKind.Write
            : scanner.Take("<") ? RedirectionKind.Read
            : null;
        if (found is not { } kind)
            return false;
        if (kind == RedirectionKind.Read ? descriptor > 0 : descriptor is 0 or > 2)
            throw Scanner.Unsupported($"this redirection of descriptor {descriptor} is");
        redirections.Add(new(descriptor ?? (kind == RedirectionKind.Read ? 0 : 1), kind, ExpectWord(open: null)));
        if (both)
            redirections.Add(new(2, RedirectionKind.Duplicate, Word.Of("1")));
        return true;
    }
}
