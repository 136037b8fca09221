using QepDsl.Generators.Model;

namespace QepDsl.Generators.Analysis.Proofs;

/// <summary>A constraint that cannot hold, and why, as the end of a sentence.</summary>
internal sealed record Contradiction(Constraint Constraint, string Reason);

/// <summary>Proves that a set is empty for all data and, if it is K, at every x within the bounds of C.</summary>
internal static class Emptiness
{
    private const int MostPairedConstraints = 24;

    public static Contradiction? Find(IReadOnlyList<Constraint> set, Literals literals, Node dimension, Bounds? x)
    {
        List<Constraint> present = [.. set.Where(IsAlwaysPresent)];
        CompositionRules anywhere = new Bounds(literals, dimension, x).Rules();
        if (present.Find(constraint => Fails(constraint, anywhere, 0)) is { } alone) return new(alone, "holds nowhere");
        if (present.Count <= MostPairedConstraints && FindOpposed(present, anywhere) is { } opposed) return opposed;

        Bounds bounds = new(literals, dimension, x);
        if (present.Find(constraint => bounds.With([constraint]).AreCrossed) is { } crossing)
        {
            return new(crossing, "contradicts the bounds before it");
        }

        (CompositionRules within, double scale) = (bounds.Rules(), bounds.Scale);
        return present.Find(constraint => Fails(constraint, within, scale)) is { } outside
            ? new(outside, "holds nowhere within the bounds on its variables")
            : null;
    }

    private static bool IsAlwaysPresent(Constraint constraint) =>
        constraint.Guard.IsTrue && constraint.Loops.All(variable => variable.Graph.Integers.IsNonNegative(variable.Upper - variable.Lower - 1));

    private static bool Fails(Constraint constraint, CompositionRules rules, double scale)
    {
        Interval range = rules.Of(constraint.Value).Value;
        double excess = constraint.IsEquality ? Math.Max(range.Low, -range.High) : range.Low;
        return excess > 0 && excess > Bounds.Margin * Math.Max(scale, Scale(constraint.Value, rules));
    }

    private static double Scale(Node formula, CompositionRules rules) => formula.Descendants()
        .Where(node => node is { Type: NodeType.Real, IsData: true }).Select(node => rules.Of(node).Value.Magnitude.High)
        .Where(size => !double.IsInfinity(size)).Append(0).Max();

    // Two constraints whose terms in y cancel, such as Sum(y) <= a and Sum(y) >= a + 1.
    private static Contradiction? FindOpposed(List<Constraint> constraints, CompositionRules rules) => (
        from k in Enumerable.Range(0, constraints.Count)
        from earlier in constraints.Take(k)
        where AreOpposed(earlier, constraints[k], rules)
        select new Contradiction(constraints[k], $"contradicts '{earlier.Text}'")).FirstOrDefault();

    private static bool AreOpposed(Constraint first, Constraint second, CompositionRules rules)
    {
        Node? other = (first.Loops, second.Loops) switch
        {
            ([], []) => second.Value,
            ([var i], [var j]) when i.Lower == j.Lower && i.Upper == j.Upper => second.Value.Substitute(j, i),
            _ => null,
        };
        if (other is null) return false;
        return IsPositive(first.Value + other) || (first.IsEquality && IsPositive(other - first.Value))
            || (second.IsEquality && IsPositive(first.Value - other));

        bool IsPositive(Node sum) =>
            Least(sum, rules) is > 0 and var least && least > Bounds.Margin * Math.Max(Scale(first.Value, rules), Scale(other, rules));
    }

    // The least value of a sum once its like terms are collected.
    private static double Least(Node sum, CompositionRules rules)
    {
        Dictionary<Node, double> weights = [];
        Stack<(Node Node, double Weight)> pending = new([(sum, 1)]);
        for (int visits = 0; pending.Count > 0; visits++)
        {
            if (visits > MostPairedConstraints * MostPairedConstraints) return double.NegativeInfinity;
            (Node node, double weight) = pending.Pop();
            (double factor, Node rest) = sum.Graph.Factor(node);
            if (rest.Op is Op.Add or Op.Subtract)
            {
                pending.Push((rest[0], weight * factor));
                pending.Push((rest[1], weight * (rest.Op == Op.Add ? factor : -factor)));
            }
            else
            {
                weights[rest] = (weights.TryGetValue(rest, out double before) ? before : 0) + (weight * factor);
            }
        }

        return weights.Sum(term => term.Value == 0 ? 0 : (term.Value * rules.Of(term.Key).Value).Low);
    }
}
