using AndroidActors.Messages.Cluster;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace AndroidActors.Hosting.Cli.Demo;

/// <summary>Draws the real actors of each node, and marks those that have come or gone since it last did.</summary>
internal sealed class ActorTree(TreeGuide guide)
{
    private ImmutableArray<ActorView>? _shown;

    public IRenderable Update(ImmutableArray<NodeView> nodes)
    {
        ImmutableArray<ActorView> roots = nodes is [var only]
            ? [only.Actors]
            : [.. nodes.Select(node => new ActorView(node.Name, $"node, OS pid {node.OsPid}", [node.Actors]))];
        var trees = Compare(_shown ?? roots, roots).Select(root =>
        {
            var tree = new Tree(Label(root)) { Style = Look.Quiet, Guide = guide };
            AddChildren(tree, root);
            return tree;
        }).ToArray();
        _shown = roots;
        return new Rows(trees);
    }

    private static IEnumerable<Change> Compare(ImmutableArray<ActorView> before, ImmutableArray<ActorView> now) =>
        now.Concat(before).Select(actor => actor.Name).Distinct().Order(StringComparer.Ordinal).Select(name =>
            new Change(before.FirstOrDefault(actor => actor.Name == name), now.FirstOrDefault(actor => actor.Name == name)));

    private static void AddChildren(IHasTreeNodes parent, Change actor)
    {
        var children = Compare(actor.Before?.Children ?? [], actor.Now?.Children ?? []).ToArray();
        // Childless actors that did not change share a line, which keeps the tree on one screen.
        var folded = Array.FindAll(children, child => child is { Before.Children: [], Now.Children: [] });
        folded = folded.Length > 1 ? folded : [];
        if (folded.Length > 0)
            parent.AddNode(Look.Text(string.Join(", ", folded.Select(child => child.Actor.Name))));
        foreach (var child in children.Except(folded))
            AddChildren(parent.AddNode(Label(child)), child);
    }

    private static Paragraph Label(Change change)
    {
        var (style, note) = change switch
        {
            { Before: null } => (Look.Born, " (new)"),
            { Now: null } => (Look.Dead, " (gone)"),
            _ => (Style.Plain, ""),
        };
        return new Paragraph().Append(change.Actor.Name, style).Append($" {change.Actor.Type}", Look.Quiet).Append(note, style);
    }

    private sealed record Change(ActorView? Before, ActorView? Now)
    {
        public ActorView Actor => Now ?? Before!;
    }
}
