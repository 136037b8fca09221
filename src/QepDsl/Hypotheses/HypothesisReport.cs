using static QepDsl.Hypothesis;

namespace QepDsl;

/// <summary>Which hypotheses of the convergence theorems a problem meets, with its present data.</summary>
public sealed class HypothesisReport
{
    private readonly string name;

    internal HypothesisReport(string name, IEnumerable<Finding> findings, ProblemConstant mu, ProblemConstant lipschitz, ProblemConstant alpha)
    {
        (this.name, Mu, L, Alpha) = (name, mu, lipschitz, alpha);
        Findings = [.. findings.OrderBy(finding => finding.Hypothesis)];
        Algorithm2 = new("Algorithm 2", "The projected solution is unique, and the iterates converge to it linearly.",
            Select(ZeroOnDiagonal, Convex, StronglyMonotone, Lipschitz, ConvexSets, NonEmptySets, Contraction, NonExpansiveProjection));
        Algorithm3 = new("Algorithm 3", "With bounded γ, every cluster point of the iterates gives a projected solution.",
            Select(ZeroOnDiagonal, Convex, Monotone, Continuous, Coercive, ConvexSets, NonEmptySets,
                ContinuousMap, NonExpansiveProjection, CommonSolution));
    }

    /// <summary>One finding for each <see cref="Hypothesis"/>.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>The least value of ⟨F(u) − F(v), u − v⟩ / ‖u − v‖². It is negative if F is not monotone.</summary>
    public ProblemConstant Mu { get; }

    /// <summary>The greatest value of ‖F(u) − F(v)‖ / ‖u − v‖. If f has kinks, it leaves out the jumps there.</summary>
    public ProblemConstant L { get; }

    /// <summary>The greatest distance between a point's projections onto K(u) and K(v), relative to ‖u − v‖.</summary>
    public ProblemConstant Alpha { get; }

    /// <summary>The theorem for <see cref="QepDsl.Algorithm2"/>, when it runs on F with these constants.</summary>
    public Theorem Algorithm2 { get; }

    /// <summary>The theorem for <see cref="QepDsl.Algorithm3"/>, when its inner problems are solved exactly.</summary>
    public Theorem Algorithm3 { get; }

    /// <summary>The finding on one hypothesis.</summary>
    public Finding this[Hypothesis hypothesis] =>
        Findings.FirstOrDefault(finding => finding.Hypothesis == hypothesis) ?? throw new ArgumentOutOfRangeException(nameof(hypothesis));

    /// <summary>The constants, each finding with its grounds, and each theorem's standing.</summary>
    public override string ToString() => string.Join(Environment.NewLine,
    [
        $"Hypotheses of {name}: μ = {Mu}, L = {L}, α = {Alpha}",
        .. Findings.Select(finding => $"  {finding.Verdict,-8} {finding.Statement,-23} {finding.Reason}"),
        Algorithm2.ToString(),
        Algorithm3.ToString(),
    ]);

    private Finding[] Select(params Hypothesis[] hypotheses) => Array.ConvertAll(hypotheses, hypothesis => this[hypothesis]);
}
