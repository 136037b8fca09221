using System.Numerics.Tensors;
using QepDsl.Numerics;
using QepDsl.Projections;

namespace QepDsl.Solving;

// The best point, and the only way for a point to become a solution.
internal sealed partial class Run
{
    private Block best;
    private bool hasBest, bestHasSlopes, isAtBest;
    private double[] betterReply = [];
    private double leastSubmitted, residualAtLastAllowance, lastAllowance;

    /// <summary>The point that will be returned: the solution, or else the measured point with the least residual.</summary>
    public ReadOnlySpan<double> Best => best;

    public double BestResidual { get; private set; }

    /// <summary>Whether a measured point has been judged a solution.</summary>
    public bool IsSolved { get; private set; }

    /// <summary>Why the last point with a small enough residual was turned down.</summary>
    public Objection Objection { get; private set; }

    /// <summary>Whether a stationary point has been refuted since <see cref="TakeBetterReply"/> was last called.</summary>
    public bool HasBetterReply { get; private set; }

    /// <summary>The z with f(y, z) &lt; 0 that refuted a stationary point y, from which a method may go on.</summary>
    public ReadOnlySpan<double> TakeBetterReply()
    {
        HasBetterReply = false;
        return betterReply.AsSpan(0, Math.Min(Dimension, betterReply.Length));
    }

    /// <summary>The residual, infinite where there is none. It judges the point, keeps the best, and leaves K at P_C(y).</summary>
    public double Measure(ReadOnlySpan<double> point, Scrutiny scrutiny = Scrutiny.Interim)
    {
        using Workspace.Scope scope = Memory.Open();
        bool hasSlopes = point.Length == PointLength;
        Span<double> whole = Memory.Take(PointLength), value = Memory.Take(PointLength);
        Complete(point, whole);
        bool isPlaced = MoveTo(whole) && (scrutiny < Scrutiny.Interim || !NearZero.MendSigns(this, whole) || MoveTo(whole));
        if (isPlaced && Apply(whole, value)) return Measure(whole, value, scrutiny, hasSlopes);
        Remember(whole, double.PositiveInfinity, hasSlopes);
        return double.PositiveInfinity;
    }

    /// <summary>Measures a whole point at which K already stands, and at which F is known and finite.</summary>
    public double Measure(ReadOnlySpan<double> point, ReadOnlySpan<double> value, Scrutiny scrutiny, bool hasSlopes = true)
    {
        bool isProximal = HasKinks && !IsOnFixedSet && scrutiny != Scrutiny.Rough;
        double residual = isProximal ? Residuals.Proximal(this, point) : Residuals.Natural(this, point, value);
        if (IsSolved) return residual;
        using Workspace.Scope scope = Memory.Open();
        if (scrutiny >= Scrutiny.Interim && IsWorthJudging(residual, scrutiny))
        {
            if (!hasSlopes) BalanceSlopes(ref point, ref value);
            Objection = Judge(point, value, residual);
            if (Objection == Objection.None) (IsSolved, hasBest) = (true, false);
        }

        if (scrutiny >= Scrutiny.Interim) leastSubmitted = Math.Min(leastSubmitted, residual);
        Remember(point, residual, hasSlopes);
        return residual;
    }

    /// <summary>Measures a point that may lie slightly outside K, by its projection, so that a solution meets its constraints.</summary>
    public void MeasureProjected(ReadOnlySpan<double> point, Scrutiny scrutiny)
    {
        using Workspace.Scope scope = Memory.Open();
        Span<double> projected = Memory.Take(point.Length);
        if (!MoveTo(point) || !Project(point, projected)) return;
        Measure(projected, scrutiny);

        // Where players share a constraint, each moves by the whole of a violation, and together they overshoot.
        if (!IsSolved && scrutiny == Scrutiny.Final && TensorPrimitives.Distance(point, projected) <= Tolerance) Measure(point, scrutiny);
    }

    private void ForgetPoints()
    {
        best = Memory.Take(PointLength);
        (hasBest, isAtBest, IsSolved, HasBetterReply, Objection) = (false, false, false, false, Objection.None);
        BestResidual = leastSubmitted = residualAtLastAllowance = double.PositiveInfinity;
        lastAllowance = 0;
    }

    private void MeasureBest()
    {
        (Objection, hasBest) = (Objection.None, false);
        Measure(bestHasSlopes ? Best : Best[..Dimension], Scrutiny.Final);
    }

    private void Remember(ReadOnlySpan<double> point, double residual, bool hasSlopes)
    {
        if (hasBest && !(residual < BestResidual)) return;
        if (!IsSolved && !Vectors.IsFinite(point)) return;
        point.CopyTo(best);
        (BestResidual, hasBest, bestHasSlopes, isAtBest) = (residual, true, hasSlopes, true);
    }

    /// <summary>Estimating the rounding costs evaluations, so a residual far above the last estimate is spared a new one.</summary>
    private bool IsWorthJudging(double residual, Scrutiny scrutiny) =>
        residual <= Tolerance || (double.IsFinite(residual) && (scrutiny == Scrutiny.Final
            || (residual >= leastSubmitted && (residual <= 10 * lastAllowance || residual < 0.01 * residualAtLastAllowance))));

    private Objection Judge(ReadOnlySpan<double> point, ReadOnlySpan<double> value, double residual)
    {
        Objection objection = Verdict.Judge(this, point, value, residual, out double allowance);
        if (residual > Tolerance) (residualAtLastAllowance, lastAllowance) = (residual, allowance);
        if (objection == Objection.None && !IsOnFixedSet) objection = Premises.Check(this, point, value);
        if (objection != Objection.None || IsOnFixedSet || Curvature.IsKnownConvex(this)) return objection;

        using Workspace.Scope scope = Memory.Open();
        Span<double> reply = Memory.Take(Dimension);
        if (!Curvature.FindBetterReply(this, point, value, reply)) return Objection.None;
        Buffers.Copy<double>(ref betterReply, reply);
        HasBetterReply = true;
        return Objection.NotAMinimum;
    }

    /// <summary>On a kink, only the proximal step knows the slopes that balance. Its weight follows the scale of f.</summary>
    private void BalanceSlopes(ref ReadOnlySpan<double> point, ref ReadOnlySpan<double> value)
    {
        Span<double> balanced = Memory.TakeCopy(point), balancedValue = Memory.Take(PointLength), scales = Memory.Take(PointLength);
        Sensitivity.RowScales(this, point, value, scales);
        Proximal(point, point, Vectors.Largest(scales[..Dimension]), balanced);
        point[..Dimension].CopyTo(balanced);
        if (!Apply(balanced, balancedValue)) return;
        point = balanced;
        value = balancedValue;
    }
}
