using System.Numerics.Tensors;
using QepDsl.CompilerServices;
using QepDsl.Numerics;
using QepDsl.Projections;

namespace QepDsl.Solving;

/// <summary>
/// Decides whether a residual is small enough. The plain residual cannot do that alone, since it is tiny wherever F is,
/// and never tiny if F is huge. So the residual of F with each row divided by its own scale must pass too, and each of
/// the two may exceed the tolerance only by what rounding explains.
/// </summary>
internal static class Verdict
{
    // A scaled residual of one means that nothing balances F, and no amount of rounding in a huge y may excuse that.
    private const double GreatestScaledAllowance = 1e-3;

    // A norm of entries below this comes out as zero.
    private const double LostInSquaring = 1e-150;

    public static Objection Judge(Run run, ReadOnlySpan<double> point, ReadOnlySpan<double> value, double residual, out double allowance)
    {
        allowance = 0;
        if (residual <= run.Tolerance && IsPlainlySolved(run, point, value, residual)) return Objection.None;

        using Workspace.Scope scope = run.Memory.Open();
        Span<double> scales = run.Memory.Take(point.Length), noise = run.Memory.Take(point.Length);
        double pointNoise = Sensitivity.Roundoff * TensorPrimitives.Norm(point);
        bool knowsNoise = residual > run.Tolerance;
        if (knowsNoise)
        {
            Sensitivity.Noise(run, point, value, noise);
            allowance = TensorPrimitives.Norm<double>(noise[..(run.IsOnFixedSet ? point.Length : run.Dimension)]) + pointNoise;
            if (residual > allowance || !IsBalancedToRounding(run, point, value, noise, pointNoise)) return Objection.Residual;
        }

        if (!Sensitivity.RowScales(run, point, value, scales)) return Objection.Underflow;
        bool mayBeNearPole = Poles.MayBeNear(run, Vectors.Largest(value[..run.Dimension]), Vectors.Largest(scales[..run.Dimension]));
        if (mayBeNearPole && Poles.IsCrossed(run, point, value)) return Objection.BeyondPole;
        BriefSlopes.Flatten(run, point, value, scales);
        double scaled = ScaledResidual(run, point, value, scales);
        if (scaled <= run.Tolerance) return Objection.None;
        if (!(scaled <= GreatestScaledAllowance)) return Objection.SmallScale;

        if (!knowsNoise) Sensitivity.Noise(run, point, value, noise);
        TensorPrimitives.Divide(noise, scales, noise);
        return scaled <= TensorPrimitives.Norm<double>(noise) + pointNoise ? Objection.None : Objection.SmallScale;
    }

    /// <summary>The usual case: the Jacobian's diagonal shows that no row is small enough for scaling to matter.</summary>
    private static bool IsPlainlySolved(Run run, ReadOnlySpan<double> point, ReadOnlySpan<double> value, double residual)
    {
        if (run.HasKinks) return false;
        using Workspace.Scope scope = run.Memory.Open();
        Span<double> diagonal = run.Memory.Take(point.Length);
        run.Evaluator.Diagonal(point, diagonal);
        (double least, double steepness, double force) = Vectors.Extremes(diagonal, value);
        if (run.Constraints.Shape != SetShape.Box) residual += Rounding.Epsilon * Vectors.Largest(point);
        return residual + LostInSquaring < Math.Min(1, least) * run.Tolerance && !Poles.MayBeNear(run, force, steepness)
            && !BriefSlopes.Flatten(run, point, value, diagonal);
    }

    /// <summary>
    /// A bounded K caps the residual, which may then hide below the rounding of a huge F although nothing balances F. So each
    /// row is scaled until its own rounding moves y only a short way, and no more than those short moves may be left.
    /// </summary>
    private static bool IsBalancedToRounding(
        Run run, ReadOnlySpan<double> point, ReadOnlySpan<double> value, ReadOnlySpan<double> noise, double pointNoise)
    {
        using Workspace.Scope scope = run.Memory.Open();
        Span<double> scales = run.Memory.Take(point.Length);
        double shortWay = Math.Max(run.Tolerance, pointNoise);
        for (int i = 0; i < run.Dimension; i++) scales[i] = Math.Max(noise[i], run.Tolerance) / shortWay;

        // The slopes' rows have no poles, and the scaled residual sees to them.
        scales[run.Dimension..].Fill(double.PositiveInfinity);
        return ScaledResidual(run, point, value, scales) <= (1 + Math.Sqrt(point.Length)) * shortWay;
    }

    private static double ScaledResidual(Run run, ReadOnlySpan<double> point, ReadOnlySpan<double> value, ReadOnlySpan<double> scales)
    {
        // Rows of about the same scale share one, since a metric makes most projections dearer.
        const double SimilarScales = 100;
        int n = run.Dimension;
        Span<double> move = run.Memory.Take(point.Length), gap = run.Memory.Take(point.Length);
        TensorPrimitives.Divide(value, scales, move);
        double greatest = TensorPrimitives.Max(scales[..n]), least = TensorPrimitives.Min(scales[..n]);
        if (run.Constraints.Shape == SetShape.Box) return Residuals.Natural(run, point, move, default, gap);
        if (greatest <= SimilarScales * least)
        {
            TensorPrimitives.Divide(value[..n], greatest, move[..n]);
            return Residuals.Natural(run, point, move, default, gap);
        }

        // Beyond this ratio, a projection that couples the variables loses the small rows in the rounding of the large.
        const double WidestMetric = 1e12;
        Span<double> steps = run.Memory.Take(n);
        for (int i = 0; i < n; i++)
        {
            steps[i] = Math.Min(greatest / scales[i], WidestMetric);
            move[i] = value[i] / greatest * steps[i];
        }

        return Residuals.Natural(run, point, move, steps, gap);
    }
}
