namespace QepDsl.Generators.Model;

/// <summary>A condition within a loop, sorted into what shortens the loop, what is tested outside it, and what stays inside.</summary>
/// <param name="Variable">The loop's variable.</param>
/// <param name="Lower">The first value that can meet the condition.</param>
/// <param name="Upper">One past the last.</param>
/// <param name="Point">The only value that can, if an equation fixes it. Then <paramref name="Outside"/> says that it is in range.</param>
/// <param name="Outside">The part that does not involve the variable.</param>
/// <param name="Inside">The rest.</param>
internal sealed record Narrowing(Node Variable, Node Lower, Node Upper, Node? Point, Node Outside, Node Inside)
{
    public bool IsNarrower => Point is not null || Lower != Variable.Lower || Upper != Variable.Upper || !Outside.IsTrue;

    public static Narrowing Of(Node variable, Node condition)
    {
        Graph graph = variable.Graph;
        Node lower = variable.Lower, upper = variable.Upper, outside = graph.True, inside = graph.True;
        Node? point = null;
        foreach (Node conjunct in graph.Conjuncts(condition))
        {
            Node comparison = conjunct.Op == Op.Not ? conjunct[0] : conjunct;
            if (!conjunct.Uses(variable)) outside &= conjunct;
            else if (Threshold(comparison, variable) is not var (value, rises)) inside &= conjunct;
            else if (conjunct.Op == Op.Equal && point is null) point = value;
            else if (conjunct.Op == Op.Not && (value - lower).IsZero) lower += 1;
            else if (conjunct.Op == Op.Not && (upper - value).Is(1)) upper -= 1;
            else if (comparison.Op == Op.Equal) inside &= conjunct;
            else if (rises) lower = graph.Max(lower, conjunct.Op == Op.Less ? value + 1 : value);
            else upper = graph.Min(upper, conjunct.Op == Op.Less ? value : value + 1);
        }

        return new(variable, lower, upper, point, point is null ? outside : outside & graph.InRange(point, lower, upper), inside);
    }

    /// <summary>Where the two sides of a comparison of integers meet, and whether the right side gains as the variable rises.</summary>
    public static (Node Value, bool Rises)? Threshold(Node comparison, Node variable)
    {
        if (comparison.Op is not (Op.Less or Op.LessOrEqual or Op.Equal) || comparison[0].Type != NodeType.Integer || !comparison.IsData)
        {
            return null;
        }

        if (variable.Graph.Integers.Linear(comparison[1] - comparison[0], variable) is not var (slope, offset)) return null;
        return slope.Is(1) ? (-offset, true) : slope.Is(-1) ? (offset, false) : null;
    }

    /// <summary>A body at the point, or else a loop over the shortened range.</summary>
    public Node Over(Node body, Func<Node, Node, Node> loop)
    {
        Graph graph = Variable.Graph;
        if (Point is not null) return body.Substitute(Variable, Point);
        Node narrowed = graph.Index(Lower, Upper);
        return loop(narrowed, body.Substitute(Variable, narrowed));
    }
}
