using QepDsl.CompilerServices;
using QepDsl.Projections.Programs;

namespace QepDsl.Projections.Groups;

/// <summary>What a group did with the rows' values at its trial point.</summary>
internal enum Progress
{
    /// <summary>It chose another trial point.</summary>
    Moved,

    /// <summary>It took the tangents, and is ready for a step.</summary>
    Linearised,

    /// <summary>It has an outcome.</summary>
    Stopped,
}

/// <summary>
/// Projects onto convex rows of any kind by sequential quadratic programming that keeps its old tangents as cuts. The
/// curvature gives Newton's speed. The cuts replace a line search, deal with kinks, and prove emptiness.
/// </summary>
/// <remarks>
/// The cuts contain the set, so a feasible point that solves their program without help from the curvature term is the
/// projection. That is the test for stopping.
/// </remarks>
internal sealed class CurvedProjection(Group group)
{
    private const double Exact = 1e-14, Acceptable = 1e-11;
    private const int Patience = 3, MaxRetreats = 60;

    private readonly Cuts cuts = new(group);
    private readonly StartSearch search = new(group);
    private CurvedGroups shared = null!;
    private double[] anchor = [], work = [];
    private double imbalance, stepLength, bestError;
    private int steps, retreats, idle;
    private bool isWarm, isSearching, isCandidate, usesCurvature;

    public RowCurvature Curvature { get; } = new(group);

    public int ProbeCount => usesCurvature ? Curvature.ProbeCount : 0;

    public ProjectionOutcome Outcome { get; private set; }

    private SetModel Model => group.Model;

    private QuadraticProgram Program => group.Program.Program;

    private ReadOnlySpan<int> Rows => group.Program.CurvedRows;

    private int MaxSteps => 300 + (10 * Math.Min(group.Variables.Length, 100));

    public void Reset() => isWarm = false;

    public void Begin(CurvedGroups groups)
    {
        (shared, steps, retreats, idle, bestError, isCandidate, isSearching) = (groups, 0, 0, 0, double.PositiveInfinity, false, !isWarm);
        cuts.Clear();
        if (isSearching) search.Begin();
        foreach (int j in isWarm ? group.Variables : [])
            group.Request.Result[j] = Box.Clamp(group.Request.Previous[j], Model.Bounds.Lower[j], Model.Bounds.Upper[j]);
        isWarm = false;
    }

    public Progress Inspect(ReadOnlySpan<double> values)
    {
        int undefined = FirstUndefined(values);
        if (steps == 0 && !ChooseStart(values, undefined)) return search.HasFailed && isSearching ? Stop(Model.Blame(undefined, ProjectionOutcome.Undefined)) : Progress.Moved;
        if (undefined >= 0 && retreats == MaxRetreats) return Stop(Model.Blame(undefined, ProjectionOutcome.Undefined));
        if (undefined >= 0 || (steps > 0 && retreats < MaxRetreats && HasOvershot(values))) return Retreat(undefined >= 0);
        if (isCandidate && HasConverged(values)) return Stop(ProjectionOutcome.Ok);
        return steps < MaxSteps ? Linearise(values) : Stop(Model.Blame(Rows[0], ProjectionOutcome.Failed));
    }

    /// <summary>Solves the program of the cuts, and makes its solution the next trial point.</summary>
    public ProjectionOutcome Step()
    {
        ProjectionOutcome outcome = Solve();
        if (outcome == ProjectionOutcome.Failed && usesCurvature)
        {
            usesCurvature = false;
            outcome = Solve();
        }

        if (outcome != ProjectionOutcome.Ok)
        {
            group.Program.Blame(outcome);
            return outcome;
        }

        cuts.ReadFrom(Program, Rows, shared.Loads);
        MeasureStep();
        group.Program.Publish();
        (steps, retreats, isCandidate) = (steps + 1, 0, true);
        return outcome;
    }

    private Progress Stop(ProjectionOutcome outcome)
    {
        (Outcome, isWarm) = (outcome, outcome == ProjectionOutcome.Ok);
        foreach (int j in group.Variables) group.Request.Previous[j] = group.Request.Result[j];
        foreach (int row in Rows) shared.Weights[row] = 0;
        return Progress.Stopped;
    }

    private double Slope(int row) => Rounding.Length(Model.Gradients.Values(row));

    /// <summary>A row needs no gradient where it holds and bears no load, as a square root may at zero.</summary>
    private int FirstUndefined(ReadOnlySpan<double> values)
    {
        foreach (int row in Rows)
        {
            if (!(values[row] < double.PositiveInfinity) || ((values[row] > 0 || shared.Loads[row] > 0) && !double.IsFinite(Slope(row)))) return row;
        }

        return -1;
    }

    private bool ChooseStart(ReadOnlySpan<double> values, int undefined)
    {
        if (!isSearching && undefined >= 0)
        {
            isSearching = true;
            search.Begin();
            return false;
        }

        double violation = undefined >= 0 ? double.PositiveInfinity : 0;
        foreach (int row in Rows)
        {
            if (undefined < 0) violation += double.IsFinite(Slope(row)) ? Math.Max(0, values[row]) : double.Epsilon;
            double load = group.Request.Multipliers[row] * Slope(row);
            shared.Loads[row] = !isSearching && double.IsFinite(load) ? load : 0;
        }

        return !isSearching || search.Accepts(violation);
    }

    /// <summary>Whether a row has grown so far beyond its tangent, or so steep, that a tangent here would teach little.</summary>
    private bool HasOvershot(ReadOnlySpan<double> values)
    {
        foreach (int row in Rows)
        {
            if (Model.Kind(row) is ConstraintKind.Norm or ConstraintKind.Norm1 || !(values[row] > 0)) continue;
            double slope = shared.AnchorSlopes[row], expected = Math.Abs(shared.AnchorValues[row]) + (slope * stepLength);
            double leeway = Model.Kind(row) == ConstraintKind.Kinked ? 1e6 : 10;
            if (stepLength > 1e-9 * Size() && (values[row] > leeway * expected || Slope(row) * stepLength > 1e3 * leeway * expected)) return expected > 0;
        }

        return false;
    }

    /// <summary>Goes back towards the anchor. Most domains end at a bound or at zero, so at first only the variables that reached one do.</summary>
    private Progress Retreat(bool isUndefined)
    {
        ReadOnlySpan<int> variables = group.Variables;
        Span<double> y = group.Request.Result;
        double moved = 0;
        for (int k = 0; k < variables.Length; k++)
        {
            int j = variables[k];
            double before = y[j];
            if (!isUndefined || retreats > 0) y[j] = anchor[k] + (0.25 * (y[j] - anchor[k]));
            else if (anchor[k] > 0 && y[j] <= 0) y[j] = 0.01 * anchor[k];
            else if (y[j] == Model.Bounds.Lower[j] || y[j] == Model.Bounds.Upper[j]) y[j] += 0.01 * (anchor[k] - y[j]);
            moved = Math.Max(moved, Math.Abs(y[j] - before));
        }

        if (!isUndefined || retreats > 0) stepLength *= 0.25;
        isCandidate &= retreats++ == 0 && isUndefined && moved <= Exact * Size();
        return Progress.Moved;
    }

    private double Size()
    {
        double size = 0;
        foreach (int j in group.Variables) size = Math.Max(size, Math.Abs(group.Request.Result[j]));
        return size;
    }

    private bool HasConverged(ReadOnlySpan<double> values)
    {
        double relative = 0, distance = 0, size = Size();
        foreach (int row in Rows)
        {
            double excess = shared.Loads[row] > 0 ? Math.Abs(values[row]) : values[row], terms = 0;
            if (excess <= 0) continue;
            ReadOnlySpan<int> columns = Model.Gradients.Columns(row);
            ReadOnlySpan<double> gradient = Model.Gradients.Values(row);
            for (int entry = 0; entry < columns.Length; entry++) terms += Math.Abs(gradient[entry] * group.Request.Result[columns[entry]]);
            relative = Math.Max(relative, excess / terms);
            distance = Math.Max(distance, excess / (terms + (Slope(row) * (size + (Model.Gap / Rounding.Loose)))));
        }

        if (relative <= Exact && imbalance <= 100 * Exact) return true;

        // Rounding inside a row, which nothing here can see, may keep the error from falling further.
        double error = Math.Max(distance, imbalance / 100);
        (bestError, idle) = error < 0.9 * bestError && error > 0.01 * Exact ? (error, 0) : (bestError, idle + 1);
        return idle >= Patience - 1 && distance <= Acceptable && imbalance <= Acceptable;
    }

    private Progress Linearise(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<int> variables = group.Variables;
        Span<double> point = Buffers.Take(ref anchor, variables.Length);
        for (int k = 0; k < point.Length; k++) point[k] = group.Request.Result[variables[k]];
        usesCurvature = false;
        foreach (int row in Rows)
        {
            double slope = Slope(row);
            if (slope == 0 && values[row] > 0) return Stop(Model.Blame(row, ProjectionOutcome.Empty));
            (shared.AnchorValues[row], shared.AnchorSlopes[row]) = (values[row], slope);
            shared.Weights[row] = slope > 0 && double.IsFinite(slope) && Model.Kind(row) != ConstraintKind.Norm1 ? shared.Loads[row] / slope : 0;
            usesCurvature |= shared.Weights[row] > 0;
        }

        // At a cone's tip the curvature is unbounded and holds the point still. A step without it shows the way.
        if (idle >= Patience || (isCandidate && stepLength < 1e-7 * imbalance * Size())) (usesCurvature, idle, bestError) = (false, 0, double.PositiveInfinity);
        cuts.Renew(Rows, values, shared.Notes, 8 + (steps / 2));
        return Progress.Linearised;
    }

    private ProjectionOutcome Solve()
    {
        group.Program.Describe();
        group.Program.WritePull();
        cuts.WriteTo(Program);
        if (usesCurvature) Curvature.AddTo(Program, anchor, shared);
        group.Program.Solver.Invalidate();
        return group.Program.Solver.Solve();
    }

    /// <summary>Finds the step's length, and how much of the optimality conditions the curvature term bore.</summary>
    private void MeasureStep()
    {
        ReadOnlySpan<int> variables = group.Variables;
        Span<double> both = Buffers.Filled(ref work, 2 * variables.Length, 0), step = both[..variables.Length], borne = both[variables.Length..];
        for (int k = 0; k < step.Length; k++) step[k] = Program.Solution[k] - anchor[k];
        stepLength = Rounding.Length(step);
        if (usesCurvature) Curvature.Multiply(Program, step, borne);
        double worst = 0, reach = Model.Gap;
        for (int k = 0; k < step.Length; k++)
        {
            int j = variables[k];
            double force = Program.Forces[k];
            if (force == 0 || force * (force + borne[k]) < 0) worst = Math.Max(worst, Math.Abs(force + borne[k]) * group.Request.Steps[j]);
            reach = Math.Max(reach, Math.Abs(group.Request.Point[j]) + Math.Abs(Program.Solution[k]));
        }

        imbalance = worst / reach;
    }
}
