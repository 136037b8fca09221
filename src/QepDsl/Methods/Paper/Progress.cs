using System.Numerics.Tensors;
using QepDsl.Numerics;
using QepDsl.Solving;

namespace QepDsl.Methods.Paper;

/// <summary>Ends an outer loop that is going nowhere. Outside their theorems' hypotheses, the paper's methods may cycle or diverge.</summary>
internal struct Progress(Run run)
{
    private const int Window = 50;
    private const double Remote = 1e15;

    private readonly Block windowStart = run.Memory.TakeCopy(run.Start);
    private readonly double horizon = Remote * (1 + Vectors.Largest(run.Start));
    private double windowResidual = double.PositiveInfinity, path;

    /// <summary>Takes note of an iterate and the step that led to it. After false, the run has the reason.</summary>
    public bool Continues(ReadOnlySpan<double> y, double step)
    {
        if (Vectors.Largest(y) > horizon) return Stop(SolveStatus.Diverging, Explanation.OfDivergence(y));
        path += step;
        if (run.Iterations % Window != 0) return true;

        // Where F is constant the residual is too, so steady travel counts as progress.
        if (!(run.BestResidual < 0.99 * windowResidual) && TensorPrimitives.Distance(y, windowStart.Span) <= 0.1 * path)
            return Stop(SolveStatus.Stalled, $"The iterates cycle or stand still; the default method may do better. {Explanation.OfBest(run)}");
        y.CopyTo(windowStart);
        (windowResidual, path) = (run.BestResidual, 0);
        return true;
    }

    private readonly bool Stop(SolveStatus status, string message)
    {
        run.Fail(status, message);
        return false;
    }
}
