namespace QepDsl.Generators.Model;

/// <summary>Rebuilds a formula with some of its parts replaced, visiting a shared part once.</summary>
/// <param name="affects">Whether anything within a node may change.</param>
/// <param name="replace">A node's replacement, or null to rebuild it from its rewritten operands.</param>
internal sealed class Rewriter(Func<Node, bool> affects, Func<Node, Node?> replace)
{
    private readonly Dictionary<Node, Node> rewritten = [];

    public static Node Apply(Node node, Func<Node, bool> affects, Func<Node, Node?> replace) =>
        affects(node) ? new Rewriter(affects, replace).Visit(node) : node;

    public Node Visit(Node node)
    {
        if (!affects(node)) return node;
        return rewritten.TryGetValue(node, out Node? known) ? known : rewritten[node] = replace(node) ?? VisitOperands(node);
    }

    public Node VisitOperands(Node node)
    {
        Graph graph = node.Graph;
        if (!node.IsLoop) return node.Operands.Length == 0 ? node : graph.Rebuild(node, Array.ConvertAll(node.Operands, Visit));
        (Node variable, Node body) = graph.Open(node, graph.Index(Visit(node.Lower), Visit(node.Upper)));
        return graph.Close(node.Op, variable, Visit(body));
    }
}
