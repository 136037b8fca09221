using QepDsl.Numerics;
using QepDsl.Projections.Programs;

namespace QepDsl.Projections.Groups;

/// <summary>
/// Judges the steps of a <see cref="CurvedProjection"/>. The cuts contain the set, so a point is the projection if it
/// meets the rows, and solves the cuts' program without help from the curvature term.
/// </summary>
internal sealed class StoppingTest(Group group)
{
    private const double Exact = 1e-14, Acceptable = 1e-11;
    private const int Patience = 3;

    private double[] work = [];
    private double imbalance, bestError;
    private int idle;
    private bool isSmooth, isShort, wasForced;

    public double StepLength { get; set; }

    /// <summary>The rate at which the step lowers the Lagrangian, according to its program.</summary>
    public double Decrease { get; private set; }

    /// <summary>The number of steps that were made to go without curvature.</summary>
    public int ForcedSteps { get; private set; }

    /// <summary>The largest entry of the trial point.</summary>
    public double Size
    {
        get
        {
            double size = 0;
            foreach (int j in group.Variables) size = Math.Max(size, Math.Abs(group.Request.Result[j]));
            return size;
        }
    }

    /// <summary>The imbalance under which a short Newton step can be believed. Beside a corner, the curvature is less to be trusted.</summary>
    private double Settled => isSmooth ? 1e-6 : 1e-9;

    public void Begin()
    {
        (bestError, idle, ForcedSteps, wasForced, isSmooth) = (double.PositiveInfinity, 0, 0, false, true);
        foreach (int row in group.Program.CurvedRows) isSmooth &= group.Model.IsSmooth(row);
    }

    /// <summary>
    /// At a cone's tip or a domain's edge the curvature is unbounded, and holds the point still. A step without it shows
    /// the way.
    /// </summary>
    public bool ForcesPlainStep(bool isAfterFullStep)
    {
        bool isHeld = StepLength <= Rounding.Loose * (1 + Size) && imbalance > Settled && (!isSmooth || idle >= Patience);
        wasForced = isAfterFullStep && (isHeld || idle >= 10 * Patience);
        if (wasForced) (bestError, idle, ForcedSteps) = (double.PositiveInfinity, 0, ForcedSteps + 1);
        return wasForced;
    }

    /// <summary>Finds the step's length, and how much of the optimality conditions the curvature term bore.</summary>
    public void Measure(QuadraticProgram program, ReadOnlySpan<double> anchor, RowCurvature? curvature, double loadChange)
    {
        ReadOnlySpan<int> variables = group.Variables;
        Span<double> both = Buffers.Filled(ref work, 2 * variables.Length, 0), step = both[..variables.Length];
        Span<double> borne = both[variables.Length..];
        for (int k = 0; k < step.Length; k++) step[k] = program.Solution[k] - anchor[k];
        StepLength = Rounding.Length(step);
        curvature?.Multiply(program, step, borne);

        // Curvature weighted by the wrong loads hides part of the error. On a set with no interior the loads never settle.
        double worst = ForcedSteps <= Patience ? loadChange * Vectors.Largest(step) : 0, reach = group.Model.Gap;
        Decrease = 0;
        for (int k = 0; k < step.Length; k++)
        {
            Decrease += step[k] * ((step[k] / group.Request.Steps[variables[k]]) + borne[k]);
            double force = program.Forces[k], left = force + borne[k];
            if (force == 0 || force * left < 0) worst = Math.Max(worst, Math.Abs(left) * group.Request.Steps[variables[k]]);
            reach = Math.Max(reach, Math.Abs(group.Request.Point[variables[k]]) + Math.Abs(program.Solution[k]));
        }

        imbalance = worst / reach;
        isShort = Vectors.Largest(step) <= (isSmooth ? Acceptable * reach : Rounding.Loose * reach);
    }

    /// <summary>Whether the solution of the last program, at which the rows have these values, is the projection.</summary>
    public bool IsMet(ReadOnlySpan<double> values, ReadOnlySpan<double> loads)
    {
        double relative = 0, distance = 0, size = Size + (group.Model.Gap / Rounding.Loose);
        foreach (int row in group.Program.CurvedRows)
        {
            double excess = loads[row] > 0 ? Math.Abs(values[row]) : values[row], terms = 0;
            if (excess <= 0) continue;
            ReadOnlySpan<int> columns = group.Model.Gradients.Columns(row);
            ReadOnlySpan<double> gradient = group.Model.Gradients.Values(row), y = group.Request.Result;
            for (int entry = 0; entry < columns.Length; entry++) terms += Math.Abs(gradient[entry] * y[columns[entry]]);
            relative = Math.Max(relative, excess / terms);
            distance = Math.Max(distance, excess / (terms + (Rounding.Length(gradient) * size)));
        }

        if (relative <= Exact && imbalance <= 100 * Exact) return true;

        // Rounding inside a row, which nothing here can see, may keep the error from falling further.
        double error = Math.Max(distance, imbalance / 100);
        (bestError, idle) = error < 0.9 * bestError && error > 0.01 * Exact ? (error, 0) : (bestError, idle + 1);
        bool isStill = wasForced || isShort, isBalanced = imbalance <= (isStill && (idle > 0 || wasForced) ? Settled : Acceptable);
        return isBalanced && (idle >= Patience - 1 ? distance <= Acceptable : isStill && distance <= Rounding.Loose);
    }
}
