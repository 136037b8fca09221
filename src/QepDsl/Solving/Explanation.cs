using System.Globalization;
using System.Numerics.Tensors;
using QepDsl.CompilerServices;
using QepDsl.Numerics;
using QepDsl.Projections;

namespace QepDsl.Solving;

/// <summary>The sentence that goes with each status.</summary>
internal static class Explanation
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static string OfSuccess(bool isClassical, bool isWithinTolerance) => (isClassical, isWithinTolerance) switch
    {
        (true, true) => "A classical solution: y lies in C.",
        (false, true) => "A projected solution, not a classical one: y lies outside C.",
        (true, false) => "A classical solution: y lies in C. Rounding in f keeps the residual above the tolerance.",
        (false, false) =>
            "A projected solution, not a classical one: y lies outside C. Rounding in f keeps the residual above the tolerance.",
    };

    public static (SolveStatus Status, string Message) OfObstacle(Run run)
    {
        if (run.Obstacle == Obstacle.Formula) return (SolveStatus.UndefinedFormula, OfUndefinedFormula(run));
        string message = run.Obstacle == Obstacle.FeasibleSet
            ? run.Nearest.Explain(run.Outcome)
            : run.Constraints.Explain(run.Outcome, run.X, "K");
        return run.Outcome switch
        {
            ProjectionOutcome.Empty => (SolveStatus.EmptySet, message),
            ProjectionOutcome.Undefined => (SolveStatus.UndefinedFormula, message),
            _ => (SolveStatus.Stalled, message),
        };
    }

    /// <summary>For a method that has given up. If K holds no usable point near the best one, that is the better reason.</summary>
    public static (SolveStatus Status, string Message) OfStall(Run run)
    {
        using Workspace.Scope scope = run.Memory.Open();
        Span<double> projected = run.Memory.Take(run.PointLength), value = run.Memory.Take(run.PointLength);
        bool isUsable = run.MoveTo(run.Best) && run.Project(run.Best, projected) && run.Apply(projected, value);
        if (isUsable && double.IsPositiveInfinity(run.BestResidual)) run.Measure(run.Best, Scrutiny.None);
        return run.Obstacle != Obstacle.None
            ? OfObstacle(run)
            : (SolveStatus.Stalled, $"The method can make no more progress. {OfBest(run)}");
    }

    public static string OfDivergence(ReadOnlySpan<double> y)
    {
        int worst = TensorPrimitives.IndexOfMaxMagnitude(y);
        return string.Create(Invariant, $"The iterates diverge: y[{worst}] reached {y[worst]:G3} and was still moving. ")
            + "The problem may have no solution; check the signs in the formula, and whether that variable needs a bound.";
    }

    /// <summary>What is wrong with the best point.</summary>
    public static string OfBest(Run run)
    {
        string formula = run.Evaluator.Declaration.Formula;
        if (run.Objection == Objection.NotZeroOnDiagonal)
            return $"The best point is stationary but no equilibrium: with this data, `{formula}` is not zero where both arguments are that point.";
        if (run.Objection == Objection.SetNotConvex)
            return "The best point is stationary but no equilibrium: with this data, K is not convex there. Check the signs in its curved constraints.";
        if (run.Objection == Objection.NotNearest)
            return "The best point is stationary but no equilibrium: with this data, C is not convex, and has a point nearer to y than x is.";
        if (run.Objection == Objection.BeyondPole)
            return $"The best point is stationary but no equilibrium: `{formula}` has a pole there. Add bounds that keep y away from it.";
        if (run.Objection == Objection.NotAMinimum)
        {
            return $"The best point is stationary but no equilibrium, since moving to {Vec.Create(run.TakeBetterReply())} does better: "
                + $"with this data, `{formula}` does not curve the way that the model needs.";
        }

        using Workspace.Scope scope = run.Memory.Open();
        Span<double> value = run.Memory.Take(run.PointLength), gap = run.Memory.Take(run.PointLength);
        if (!run.MoveTo(run.Best) || !run.Apply(run.Best, value) || !WriteGap(run, value, gap)) return OfObstacle(run).Message;

        int worst = Math.Max(0, TensorPrimitives.IndexOfMaxMagnitude<double>(gap[..run.Dimension]));
        string residual = string.Create(Invariant, $"The best point has residual {run.BestResidual:G3}");
        string place = string.Create(Invariant, $"y[{worst}] = {run.Best[worst]:G8}, where F is {value[worst]:G3}");
        return run.Objection is Objection.SmallScale or Objection.Underflow && run.BestResidual <= run.Tolerance
            ? $"{residual}, but only because `{formula}` is nearly flat there. Look at {place}."
            : $"{residual}, with its largest part at {place}.{OfWorstConstraint(run)}";
    }

    private static bool WriteGap(Run run, ReadOnlySpan<double> value, Span<double> gap)
    {
        Span<double> move = run.Memory.TakeCopy(value);
        if (run.Objection == Objection.SmallScale)
        {
            Sensitivity.RowScales(run, run.Best, value, move);
            TensorPrimitives.Divide(value, move, move);
        }

        _ = run.HasKinks ? Residuals.Proximal(run, run.Best, gap) : Residuals.Natural(run, run.Best, move, default, gap);
        return run.Obstacle == Obstacle.None;
    }

    private static string OfWorstConstraint(Run run)
    {
        if (run.Evaluator.ConstraintMap is not { TotalRowCount: > 0 } set) return "";
        ReadOnlySpan<double> y = run.Best[..run.Dimension];
        Span<double> rows = run.Memory.Take(set.TotalRowCount), projected = run.Memory.Take(y.Length);
        if (!run.Project(y, projected) || TensorPrimitives.Distance(y, projected) <= run.Tolerance) return "";
        set.Values(run.X, y, rows);
        (ConstraintFamily? worst, double excess) = (null, 0);
        for (int family = 0; family < set.Families.Count; family++)
        {
            foreach (double row in rows[set.FirstRow(family)..set.FirstRow(family + 1)])
            {
                double broken = set.Families[family].IsEquality ? Math.Abs(row) : row;
                if (broken > excess) (worst, excess) = (set.Families[family], broken);
            }
        }

        return worst is null ? "" : string.Create(Invariant, $" It breaks `{worst.Text}` by {excess:G3}.");
    }

    private static string OfUndefinedFormula(Run run)
    {
        using Workspace.Scope scope = run.Memory.Open();
        Span<double> point = run.Memory.Take(run.PointLength), value = run.Memory.Take(run.PointLength);
        run.Complete(run.UndefinedAt, point);
        run.Evaluator.Apply(point, value);
        int entry = Vectors.IndexOfNonFinite(value[..run.Dimension]);
        Declaration declaration = run.Evaluator.Declaration;
        string subject = declaration.Kind == FormulaKind.Operator
            ? $"`{declaration.Formula}`"
            : $"The derivative of `{declaration.Formula}`";
        string detail = entry < 0 ? "" : string.Create(Invariant, $": entry {entry} is {value[entry]}");
        return $"{subject} has no finite value at y = {Vec.Create(run.UndefinedAt)}{detail}. Add bounds that keep y inside its domain, or start there.";
    }
}
