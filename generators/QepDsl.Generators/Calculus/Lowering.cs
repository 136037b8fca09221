using QepDsl.Generators.Model;

namespace QepDsl.Generators.Calculus;

/// <summary>
/// Tags a <see cref="Op.Build"/> that is ready to be written. Its operands are then [length, first, rest]: first is a constant
/// for all entries, a statement that assigns each entry once, or an array that already is the answer, and rest is combined in.
/// </summary>
internal sealed record Lowered(Combine Combine);

/// <summary>Decides how each array is filled, with as few passes over it as possible.</summary>
internal sealed class Lowering
{
    private readonly Graph graph;
    private readonly Rewriter rewriter;

    public Lowering(Graph graph)
    {
        this.graph = graph;
        rewriter = new(
            node => node.Has(Features.Storage),
            node => node is { Op: Op.Build, Tag: Combine combine } ? Lower(node[0], node[1], combine, true) : null);
    }

    public Node Of(Node formula) => rewriter.Visit(formula);

    /// <summary>An output of a generated method.</summary>
    public Node Output(Node length, Node statement, Combine combine) => Lower(length, statement, combine, false);

    /// <summary>An output whose length the caller chooses.</summary>
    public Node Output(Node statement) => Make(graph.Integer(0), graph.Zero, Of(statement), Combine.Add);

    private Node Lower(Node length, Node statement, Combine combine, bool mayAlias)
    {
        Gather gather = Gather.Of(length, statement, combine);
        Node entry = Of(gather.Entry), rest = Of(gather.Rest);
        if (mayAlias && rest.IsNothing && entry.Op == Op.Entry && entry[1] == gather.Index && !entry[0].Uses(gather.Index)
            && !entry[0].IsData)
        {
            return Make(length, entry[0], rest, combine);
        }

        if (!entry.IsConstant) return Make(length, graph.Each(gather.Index, graph.Put(gather.Index, entry)), rest, combine);
        List<Node> parts = [.. Gather.Parts(rest)];
        ILookup<Node, Node> listed = parts.Where(IsListed).ToLookup(put => put[0], put => put[1]);
        if (!length.Is(listed.Count) || listed.Any(entries => entries.Key.Number < 0 || entries.Key.Number >= length.Number))
        {
            return Make(length, entry, rest, combine);
        }

        Node first = graph.Block(listed.OrderBy(values => values.Key.Number).Select(values =>
            graph.Put(values.Key, values.Aggregate(entry, (before, value) => Gather.Join(before, graph.True, value, combine)))));
        return Make(length, listed.Count == 0 ? entry : first, graph.Block(parts.Where(part => !IsListed(part))), combine);

        static bool IsListed(Node part) => part.Op == Op.Put && part[0].IsConstant;
    }

    private Node Make(Node length, Node first, Node rest, Combine combine) =>
        graph.Make(Op.Build, NodeType.Array, [length, first, rest], tag: new Lowered(combine));
}
