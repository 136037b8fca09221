using QepDsl.CompilerServices;
using static System.FormattableString;

namespace QepDsl.Projections;

/// <summary>Puts a set's troubles into words, with the constraints as the user wrote them.</summary>
internal static class ConstraintText
{
    private const int ListedIndices = 4;

    public static int FamilyOf(SetEvaluator set, int row)
    {
        int family = 0;
        while (set.FirstRow(family + 1) <= row) family++;
        return family;
    }

    public static string Explain(
        ProjectionOutcome outcome, SetEvaluator? set, ReadOnlySpan<double> x, bool isFixed, string name, Culprits culprits)
    {
        string place = isFixed ? "" : x.Length == 1 ? Invariant($" at x = {x[0]:G8}") : $" at x = {Vec.Create(x)}";
        List<string> parts = set is null ? [] : Describe(set, x, culprits);
        string list = parts.Count > 1 ? $"{string.Join(", ", parts[..^1])} and {parts[^1]}" : parts.FirstOrDefault() ?? "its constraints";
        return outcome switch
        {
            ProjectionOutcome.Empty => $"{name} is empty{place}: {list} cannot hold{(parts.Count > 1 ? " together" : "")}.",
            ProjectionOutcome.Undefined when parts.Count == 0 => $"The point to project onto {name}{place} is not finite.",
            ProjectionOutcome.Undefined => $"{name} is undefined{place}: check the domain of {list}.",
            _ => $"The projection onto {name}{place} did not converge: check that the set given by {list} is convex, has an interior, "
                + "and states the edges of its domain as bounds.",
        };
    }

    private static List<string> Describe(SetEvaluator set, ReadOnlySpan<double> x, Culprits culprits)
    {
        List<int> rows = [.. culprits.Rows];
        BoundRows? bounds = culprits.Bounds.Count > 0 ? new BoundRows(set, x) : null;
        rows.AddRange(culprits.Bounds.Select(bound => (bound.IsUpper ? bounds!.UpperRows : bounds!.LowerRows)[bound.Variable]));
        return [.. rows.Where(row => row >= 0).Distinct().GroupBy(row => FamilyOf(set, row)).Select(Name).Distinct()];

        string Name(IGrouping<int, int> family)
        {
            string text = $"`{set.Families[family.Key].Text}`";
            int first = set.FirstRow(family.Key);
            if (set.FirstRow(family.Key + 1) - first == 1) return text;
            bool isBound = first >= set.RowCount && bounds is not null;
            int[] indices = [.. family.Select(row => isBound ? bounds!.Variable(row) : row - first).Order()];
            string noun = (isBound ? "variable" : "row") + (indices.Length > 1 ? "s" : "");
            string rest = indices.Length > ListedIndices ? Invariant($" and {indices.Length - ListedIndices} more") : "";
            return $"{text} ({noun} {string.Join(", ", indices.Take(ListedIndices).Select(index => Invariant($"{index}")))}{rest})";
        }
    }
}
