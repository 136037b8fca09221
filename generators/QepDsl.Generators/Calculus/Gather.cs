using QepDsl.Generators.Model;

namespace QepDsl.Generators.Calculus;

/// <summary>
/// A statement that fills an array, turned inside out as far as it can be: into one formula for every entry, which needs
/// a single pass over memory, and a rest that is applied afterwards.
/// </summary>
/// <param name="Index">The variable that runs over the array.</param>
/// <param name="Entry">The formula, in that variable.</param>
/// <param name="Rest">What could not be gathered.</param>
internal sealed record Gather(Node Index, Node Entry, Node Rest)
{
    // A loop is gathered only if it misses at most this many entries at either end, as a stencil's does.
    private const int Margin = 4;

    public static Gather Of(Node length, Node statement, Combine combine = Combine.Add)
    {
        Graph graph = length.Graph;
        Node index = graph.Index(length), entry = Neutral(graph, combine);
        List<Node> rest = [];
        foreach (Node part in Parts(statement))
        {
            (Node guard, Node loop) = part.Op == Op.When ? (part[0], part[1]) : (graph.True, part);
            if (loop.Op != Op.Each || guard.Uses(Inputs.WithBounds))
            {
                rest.Add(part);
                continue;
            }

            (Node variable, Node body) = graph.Open(loop);
            List<Node> kept = [];
            foreach (Node inner in Parts(body))
            {
                if (AsOnePut(inner, combine) is var (condition, position, value) && RoundThatFills(index, variable, position) is { } round)
                {
                    Node applies = guard & graph.InRange(round, variable.Lower, variable.Upper) & condition.Substitute(variable, round);
                    entry = Join(entry, applies, value.Substitute(variable, round), combine);
                }
                else
                {
                    kept.Add(inner);
                }
            }

            rest.Add(graph.When(guard, graph.Each(variable, graph.Block(kept))));
        }

        return new(index, entry, graph.Block(rest));
    }

    /// <summary>The entries of what a statement fills: by formula if there is one, and else from an array.</summary>
    public static Func<Node, Node> Entries(Node length, Node statement, Combine combine = Combine.Add)
    {
        Graph graph = length.Graph;
        Gather gather = Of(length, statement, combine);
        if (gather.Rest.IsNothing
            && !gather.Entry.Descendants(node => node.Uses(gather.Index)).Any(node => node.IsLoop && node.Uses(gather.Index)))
        {
            return index => gather.Entry.Substitute(gather.Index, index);
        }

        Node array = graph.Build(length, statement, combine);
        return index => graph.Entry(array, index);
    }

    public static Node Neutral(Graph graph, Combine combine) =>
        graph.Real(combine switch { Combine.Min => double.PositiveInfinity, Combine.Max => double.NegativeInfinity, _ => 0 });

    /// <summary>What an entry holds after a conditional put.</summary>
    public static Node Join(Node before, Node condition, Node value, Combine combine)
    {
        Graph graph = before.Graph;
        if (combine == Combine.Replace) return graph.Select(condition, value, before);
        value = graph.Select(condition, value, Neutral(graph, combine));
        return combine switch { Combine.Min => graph.Min(before, value), Combine.Max => graph.Max(before, value), _ => before + value };
    }

    /// <summary>The statements of a block, with a shared condition moved onto each.</summary>
    public static IEnumerable<Node> Parts(Node statement) => statement.Op switch
    {
        Op.Block => statement.Operands.SelectMany(Parts),
        Op.When when statement[1].Op == Op.Block => Parts(statement[1]).Select(part => statement.Graph.When(statement[0], part)),
        _ => [statement],
    };

    private static (Node Condition, Node Position, Node Value)? AsOnePut(Node statement, Combine combine)
    {
        Graph graph = statement.Graph;
        (Node condition, Node inner) = statement.Op == Op.When ? (statement[0], statement[1]) : (graph.True, statement);
        if (inner.Op == Op.Put) return (condition, inner[0], inner[1]);
        if (inner.Op != Op.Each || combine != Combine.Add) return null;
        (Node variable, Node body) = graph.Open(inner);
        return AsOnePut(body, combine) is var (guard, position, value) && !position.Uses(variable)
            ? (condition, position, graph.Sum(variable, value.Where(guard)))
            : null;
    }

    private static Node? RoundThatFills(Node index, Node variable, Node position)
    {
        if (index.Graph.Integers.Shift(position, variable) is not { } shift) return null;
        return IsSmall(variable.Lower + shift) && IsSmall(variable.Upper + shift - index.Upper) ? index - shift : null;

        static bool IsSmall(Node gap) => gap.IsConstant && Math.Abs(gap.Number) <= Margin;
    }
}
