using System.Numerics.Tensors;
using QepDsl.CompilerServices;
using QepDsl.Numerics;

namespace QepDsl.Solving;

/// <summary>
/// A zero residual stands for a solution only if f(y, y) = 0 and K(x) is convex. Data can break either where the compiler
/// cannot see it, so both are tried at a point that is about to pass.
/// </summary>
internal static class Premises
{
    public static Objection Check(Run run, ReadOnlySpan<double> point, ReadOnlySpan<double> value)
    {
        if (IsNegativeOnDiagonal(run, point[..run.Dimension], value[..run.Dimension])) return Objection.NotZeroOnDiagonal;
        return HasCurvedRows(run.Evaluator.ConstraintMap) && ReachesBehindTangent(run, point, value) ? Objection.SetNotConvex : Objection.None;
    }

    private static bool IsNegativeOnDiagonal(Run run, ReadOnlySpan<double> y, ReadOnlySpan<double> value)
    {
        const double Margin = 1e-9;
        Evaluator evaluator = run.Evaluator;
        if (evaluator.Declaration.Kind != FormulaKind.Bifunction || (evaluator.Traits & FormulaTraits.ZeroOnDiagonal) != 0) return false;
        double onDiagonal = evaluator.Bifunction(y, y);
        if (onDiagonal >= 0) return false;

        // The terms that cancel in f(y, y) show their size when one argument is changed.
        using Workspace.Scope scope = run.Memory.Open();
        Span<double> other = run.Memory.Take(y.Length);
        double terms = TensorPrimitives.Norm(value) * TensorPrimitives.Norm(y);
        foreach (double factor in (ReadOnlySpan<double>)[0.5, 2])
        {
            TensorPrimitives.Multiply(y, factor, other);
            if (Math.Abs(evaluator.Bifunction(y, other)) is var size && double.IsFinite(size)) terms += size;
        }

        return !(onDiagonal >= -Margin * terms);
    }

    private static bool HasCurvedRows(SetEvaluator? set)
    {
        for (int family = 0; set is { Shape: SetShape.General } && family < set.Families.Count; family++)
        {
            if (set.Families[family].Kind is not (ConstraintKind.Bound or ConstraintKind.Affine)) return true;
        }

        return false;
    }

    /// <summary>A convex K lies wholly on one side of the plane through y across F. This looks for a point of K on the other.</summary>
    private static bool ReachesBehindTangent(Run run, ReadOnlySpan<double> point, ReadOnlySpan<double> value)
    {
        const double Range = 0.1, Margin = 100;
        using Workspace.Scope scope = run.Memory.Open();
        ReadOnlySpan<double> y = point[..run.Dimension], force = value[..run.Dimension];
        Span<double> trial = run.Memory.Take(y.Length);
        double length = Range * (1 + Vectors.Largest(y)), push = length / Vectors.Largest(force);
        if (!double.IsFinite(push)) return false;

        SeededRandom random = new(6);
        for (int i = 0; i < y.Length; i++) trial[i] = y[i] + (length * random.NextSigned()) - (push * force[i]);
        bool isProjected = run.Project(trial, trial);
        run.Obstacle = Obstacle.None;
        TensorPrimitives.Subtract(trial, y, trial);
        double gain = -TensorPrimitives.Dot<double>(force, trial);
        if (!isProjected || !(gain > 0)) return false;

        // An error in y leaves some gain on a convex set too.
        double error = Math.Max(run.Tolerance, Sensitivity.Roundoff * TensorPrimitives.Norm(y));
        double steepness = Sensitivity.Steepness(run, point, value, run.Memory.Take(point.Length));
        return gain > Margin * error * (TensorPrimitives.Norm(force) + (steepness * TensorPrimitives.SumOfMagnitudes<double>(trial)));
    }
}
