using System.Numerics.Tensors;

namespace QepDsl.Solving;

/// <summary>
/// Doubles are so dense about zero that an entry can be negligible to every norm and still decide F: by its sign, in a ratio
/// of two such entries, or through the unbounded slope of a root or a logarithm.
/// </summary>
internal static class NearZero
{
    private const double Range = 100;

    /// <summary>The magnitude up to which an entry counts as near zero.</summary>
    public static double Reach(Run run) => Range * run.Tolerance;

    /// <summary>Whether some entry is on the wrong side of a bound of zero.</summary>
    public static bool BreaksSign(Run run, ReadOnlySpan<double> y)
    {
        if (!run.Constraints.HasBounds) return false;
        ReadOnlySpan<double> lower = run.Constraints.Lower, upper = run.Constraints.Upper;
        for (int i = 0; i < lower.Length; i++)
        {
            if ((y[i] < 0 && lower[i] == 0) || (y[i] > 0 && upper[i] == 0)) return true;
        }

        return false;
    }

    /// <summary>Zeroes the entries that miss a bound of zero by no more than the tolerance. False if there are none.</summary>
    public static bool MendSigns(Run run, Span<double> y)
    {
        if (!run.Constraints.HasBounds) return false;
        ReadOnlySpan<double> lower = run.Constraints.Lower, upper = run.Constraints.Upper;
        bool isChanged = false;
        for (int i = 0; i < lower.Length; i++)
        {
            if (y[i] != 0 && Math.Abs(y[i]) <= run.Tolerance && (y[i] < 0 ? lower[i] : upper[i]) == 0) (y[i], isChanged) = (0, true);
        }

        return isChanged;
    }

    /// <summary>Whether a row's slope is relied on over a distance much longer than its variable is from zero.</summary>
    public static bool HasShortSlope(Run run, ReadOnlySpan<double> point, ReadOnlySpan<double> value, ReadOnlySpan<double> slopes)
    {
        double reach = Reach(run);
        for (int i = 0; i < run.Dimension; i++)
        {
            if (IsShort(point[i], value[i], slopes[i], reach)) return true;
        }

        return false;
    }

    /// <summary>Lowers the scales of such rows to what they gain over a longer step, since √y is steep at 1e-20 but not for long.</summary>
    public static void FlattenScales(Run run, ReadOnlySpan<double> point, ReadOnlySpan<double> value, Span<double> scales)
    {
        if (!HasShortSlope(run, point, value, scales)) return;
        using Workspace.Scope scope = run.Memory.Open();
        Span<double> move = run.Memory.TakeCleared(point.Length), further = run.Memory.Take(point.Length);
        Span<double> linear = run.Memory.Take(point.Length), there = run.Memory.Take(point.Length);
        double reach = Reach(run);
        for (int i = 0; i < run.Dimension; i++) move[i] = IsShort(point[i], value[i], scales[i], reach) ? Math.CopySign(reach, point[i]) : 0;
        TensorPrimitives.Add(point, move, further);
        run.ApplyJacobian(point, move, linear);
        run.Evaluations++;
        run.Evaluator.Apply(further, there);
        for (int i = 0; i < run.Dimension; i++)
        {
            double predicted = Math.Abs(linear[i]), actual = Math.Abs(there[i] - value[i]);
            bool fades = move[i] != 0 && predicted > 0.1 * scales[i] * reach && actual < predicted / 2;
            if (fades) scales[i] = Math.Min(scales[i], Math.Max(Math.Abs(value[i]), actual / reach));
        }
    }

    private static bool IsShort(double entry, double value, double slope, double reach) =>
        entry != 0 && Math.Abs(entry) <= reach && Math.Abs(value) > 2 * Math.Abs(slope * entry);
}
