namespace AndroidActors.Hosting.Shell.Language;

internal abstract record Node;

internal sealed record Sequence(ImmutableArray<Node> Items) : Node;

/// <summary>Commands joined by <c>&amp;&amp;</c> (the next needs success) and <c>||</c>.</summary>
internal sealed record AndOrList(Node First, ImmutableArray<(bool NeedsSuccess, Node Command)> Rest) : Node;

internal sealed record Negation(Node Command) : Node;

internal sealed record Pipeline(ImmutableArray<Node> Stages) : Node;

internal sealed record SimpleCommand(
    ImmutableArray<(string Name, Word Value)> Assignments, ImmutableArray<Word> Words, ImmutableArray<Redirection> Redirections)
    : Node;

internal sealed record Redirected(Node Command, ImmutableArray<Redirection> Redirections) : Node;

internal sealed record Subshell(Node Body) : Node;

internal sealed record IfClause(ImmutableArray<(Node Condition, Node Body)> Branches, Node? Else) : Node;

internal sealed record WhileLoop(Node Condition, Node Body, bool Until) : Node;

internal sealed record ForLoop(string Variable, ImmutableArray<Word> Items, Node Body) : Node;

internal sealed record CaseClause(Word Subject, ImmutableArray<(ImmutableArray<Word> Patterns, Node Body)> Branches) : Node;

/// <summary><c>[[ ... ]]</c>.</summary>
internal sealed record Conditional(ImmutableArray<Word> Words) : Node;

/// <summary><c>(( ... ))</c>.</summary>
internal sealed record ArithmeticCommand(Word Expression) : Node;

internal sealed record Redirection(int Descriptor, RedirectionKind Kind, Word Target);

internal enum RedirectionKind { Read, Write, Append, Duplicate }

internal sealed record Word(ImmutableArray<WordPart> Parts)
{
    public static Word Of(string text) => new([new Literal(text, Quoted: false)]);
}

/// <summary>A piece of a word. A quoted piece is neither split into fields nor read as a pattern.</summary>
internal abstract record WordPart(bool Quoted);

internal sealed record Literal(string Text, bool Quoted) : WordPart(Quoted);

/// <summary><c>$name</c> or <c>${name OPERATOR argument}</c>. <c>${#name}</c> has the operator "length".</summary>
internal sealed record Parameter(string Name, string Operator, Word Argument, bool Quoted) : WordPart(Quoted);

internal sealed record Substitution(Node Body, bool Quoted) : WordPart(Quoted);

internal sealed record ArithmeticPart(Word Expression, bool Quoted) : WordPart(Quoted);
