using System.Numerics.Tensors;
using QepDsl.Methods.Paper;
using QepDsl.Numerics;
using QepDsl.Solving;

namespace QepDsl;

/// <summary>
/// The paper's inner solver for <see cref="Algorithm3"/>: projected subgradient steps w ← P(w − βⱼg / max(ρⱼ, ‖g‖)), with
/// j = 1, 2, …. It needs Σ βⱼ/ρⱼ = ∞, Σ βⱼ² &lt; ∞, and ρⱼ bounded away from zero. It is sublinear, and very slow on a kink.
/// </summary>
public sealed record Algorithm4
{
    /// <summary>βⱼ. The default is 1/j.</summary>
    public Func<int, double> Beta { get; init => field = value ?? throw new ArgumentNullException(nameof(Beta)); } = static j => 1.0 / j;

    /// <summary>ρⱼ. The default is 1.</summary>
    public Func<int, double> Rho { get; init => field = value ?? throw new ArgumentNullException(nameof(Rho)); } = static _ => 1;

    /// <summary>A step shorter than this ends an inner solve. The default is 1e-12.</summary>
    public double Tolerance { get; init => field = Require.Positive(value, nameof(Tolerance)); } = 1e-12;

    /// <summary>The most steps in one inner solve. The default is 1,000.</summary>
    public int MaxSteps { get; init => field = (int)Require.Positive(value, nameof(MaxSteps)); } = 1000;

    /// <summary>Improves a point on the K(x) at which the run stands. After false, the run knows what went wrong.</summary>
    internal bool Solve(Run run, RegularisedProblem problem, Span<double> point)
    {
        using Workspace.Scope scope = run.Memory.Open();
        int n = run.Dimension;
        Span<double> w = point[..n], value = run.Memory.Take(point.Length), next = run.Memory.Take(n);
        if (!run.Project(w, w)) return false;

        double step = double.PositiveInfinity;
        for (int taken = 0; taken < MaxSteps && step >= Tolerance; taken++)
        {
            if (run.IsInterrupted) return false;
            run.Evaluations++;
            problem.ChooseSlopes(w, w, point[n..]);
            problem.Apply(point, value);

            // The run's own evaluation records where F is undefined.
            if (!Vectors.IsFinite(value) && !run.Apply(point, value)) return false;
            double beta = Require.Term(Beta, taken + 1, nameof(Beta)), rho = Require.Term(Rho, taken + 1, nameof(Rho));
            TensorPrimitives.MultiplyAdd(value[..n], -beta / Math.Max(rho, TensorPrimitives.Norm<double>(value[..n])), w, next);
            if (!run.Project(next, next)) return false;
            step = TensorPrimitives.Distance<double>(w, next);
            next.CopyTo(w);
        }

        return true;
    }
}
