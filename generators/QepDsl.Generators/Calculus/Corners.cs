using QepDsl.Generators.Analysis;
using QepDsl.Generators.Model;

namespace QepDsl.Generators.Calculus;

/// <summary>
/// Finds the kinks that are written as branches. With κ the jump in slope where a gap changes sign,
/// (gap > 0 ? a : b) = (gap > 0 ? a − κ·gap : b) + κ·max(gap, 0), whose first term is smooth. The identity holds for any κ, so
/// a κ that misses the jump changes no value and no derivative.
/// </summary>
internal static class Corners
{
    public static Node MakeExplicit(Node formula)
    {
        Rewriter? rewriter = null;
        rewriter = new(
            node => node.Uses(Inputs.Y),
            node => node.Type == NodeType.Truth ? node : IsBranch(node) ? Split(node, rewriter!) : null);
        return formula.Descendants().Any(IsBranch) ? rewriter.Visit(formula) : formula;
    }

    private static bool IsBranch(Node node) =>
        node is { Op: Op.Select, Type: NodeType.Real } && node[0].Op is Op.Less or Op.LessOrEqual && node[0][0].Type == NodeType.Real
            && node[0].Uses(Inputs.Y);

    private static Node? Split(Node branch, Rewriter rewriter)
    {
        Graph graph = branch.Graph;
        Node jump = Jump(branch);
        if (jump.IsZero) return null;
        jump = jump.Where(graph.Less(graph.Abs(jump), graph.Real(double.PositiveInfinity)));
        (Node low, Node high) = (rewriter.Visit(branch[0][0]), rewriter.Visit(branch[0][1]));

        // The maximum is taken against the threshold itself, which may be infinite.
        Node excess = low.IsData ? graph.Max(high, low) : high.IsData ? -graph.Min(low, high) : graph.Max(high - low, graph.Zero);
        Node inside = low.IsData ? high : high.IsData ? -low : high - low, outside = low.IsData ? low : high.IsData ? -high : graph.Zero;
        Node smooth = graph.Select(branch[0], rewriter.Visit(branch[1]) - (jump * inside), rewriter.Visit(branch[2]) - (jump * outside));
        return smooth + (jump * excess);
    }

    // Differentiates along one quantity that the gap is affine in, and goes to where the gap vanishes.
    private static Node Jump(Node branch)
    {
        Graph graph = branch.Graph;
        (Node low, Node high) = (branch[0][0], branch[0][1]);
        Node quantity = (Degree.Of(high - low, Inputs.Y) == 1 ? FormulaFacts.OnlyEntry(high - low) : null)
            ?? (high.Uses(Inputs.Y) ? high : low);
        Rewriter free = new(node => node.Uses(Inputs.Y), node => node == quantity ? graph.Input(Inputs.Own, graph.Integer(0)) : null);
        Node gap = free.Visit(high - low), rate = ForwardMode.Rate(gap, Inputs.Own);
        if (Degree.Of(gap, Inputs.Own) != 1 || rate.IsZero) return graph.Zero;
        Node threshold = -gap.Substitute(Inputs.Own, _ => graph.Zero) / rate;
        return ForwardMode.Rate(free.Visit(branch[1] - branch[2]), Inputs.Own).Substitute(Inputs.Own, _ => threshold) / rate;
    }
}
