using QepDsl.Generators.Model;

namespace QepDsl.Generators.Calculus;

/// <summary>
/// Solves each constraint a·y[k] + b ≤ 0 for y[k]. A side is <see cref="Combine.Max"/> for lower bounds and Min for upper ones.
/// </summary>
internal sealed class BoundCalculus(List<Family> families, Node dimension)
{
    // SIMD and scalar code may round one bound differently, and it must still be recognised as the tightest.
    private const double Rounding = 1e-14;

    private readonly Graph graph = dimension.Graph;

    public List<Family> Families => families;

    /// <summary>Puts every bound of one side.</summary>
    public Node Limits(Combine side) => graph.Block(
        from family in families
        from value in family.Form.Constraint.IsEquality ? new[] { family.Value, -family.Value } : [family.Value]
        let limit = Limit(value, side)
        where limit != Gather.Neutral(graph, side)
        select family.ForEachRow(graph.Put(family.Form.Variable!, limit)));

    /// <summary>Puts the derivative of each bound that is the tightest, to be combined by replacement.</summary>
    public Node Derivative(Combine side)
    {
        Node limits = Limits(side);
        if (!limits.Uses(Inputs.X)) return graph.Nothing;
        Func<Node, Node> tightest = Gather.Entries(dimension, limits, side);
        return graph.MapPuts(limits, (k, limit) =>
        {
            Node best = tightest(k), gap = graph.Abs(limit - best);
            return graph.When(
                gap.IsZero ? graph.True : graph.LessOrEqual(gap, Rounding * graph.Abs(best)),
                graph.Put(k, ForwardMode.Derivative(limit, Inputs.X)));
        });
    }

    private Node Limit(Node row, Combine side)
    {
        Node a = ForwardMode.Rate(row, Inputs.Y), b = SetCalculus.AtOrigin(row), none = Gather.Neutral(graph, side);
        if (side == Combine.Max) return graph.Select(graph.LessOrEqual(graph.Zero, a), none, -b / a);

        // With a = 0 the constraint holds everywhere or nowhere, and an upper bound of −∞ says nowhere.
        Node isImpossible = graph.Equal(a, graph.Zero) & !graph.LessOrEqual(b, graph.Zero);
        return graph.Select(graph.LessOrEqual(a, graph.Zero), graph.Select(isImpossible, -none, none), -b / a);
    }
}
