using System.Globalization;

namespace QepDsl;

/// <summary>What the check found out about one hypothesis.</summary>
public sealed class Finding
{
    private Finding(Hypothesis hypothesis, Evidence evidence, FormattableString reason, IEnumerable<double[]> witness)
    {
        (Hypothesis, Evidence, Reason) = (hypothesis, evidence, reason.ToString(CultureInfo.InvariantCulture));
        Witness = [.. witness.Select(point => Vec.Create(point))];
    }

    /// <summary>The hypothesis.</summary>
    public Hypothesis Hypothesis { get; }

    /// <summary>Whether it is proved, refuted or neither.</summary>
    public Evidence Evidence { get; }

    /// <summary>The hypothesis in words.</summary>
    public string Statement => Hypothesis switch
    {
        Hypothesis.ZeroOnDiagonal => "f(x, x) = 0",
        Hypothesis.Convex => "f(x, ·) is convex",
        Hypothesis.Monotone => "F is monotone",
        Hypothesis.MonotoneBifunction => "f is monotone",
        Hypothesis.StronglyMonotone => "F is strongly monotone",
        Hypothesis.Lipschitz => "F is Lipschitz",
        Hypothesis.Continuous => "f is continuous",
        Hypothesis.Coercive => "f is coercive",
        Hypothesis.ConvexSets => "C and K(x) are convex",
        Hypothesis.NonEmptySets => "K(x) is never empty",
        Hypothesis.ContinuousMap => "K is continuous",
        Hypothesis.Contraction => "α < μ/L",
        Hypothesis.NonExpansiveProjection => "P_C is non-expansive",
        _ => "S* is not empty",
    };

    /// <summary>The grounds, as a sentence.</summary>
    public string Reason { get; }

    /// <summary>The points of a counterexample, in the order in which the reasons name them; empty unless refuted.</summary>
    public IReadOnlyList<Vec> Witness { get; }

    internal bool IsProved => Evidence == Evidence.Proved;

    internal bool IsRefuted => Evidence == Evidence.Refuted;

    internal string Verdict => Evidence switch { Evidence.Proved => "proved", Evidence.Refuted => "refuted", _ => "unknown" };

    /// <summary>The hypothesis, the evidence and the grounds, on one line.</summary>
    public override string ToString() => $"{Statement}: {Verdict}. {Reason}";

    internal static Finding Proved(Hypothesis hypothesis, FormattableString reason) => new(hypothesis, Evidence.Proved, reason, []);

    internal static Finding Unknown(Hypothesis hypothesis, FormattableString reason) => new(hypothesis, Evidence.Unknown, reason, []);

    internal static Finding Refuted(Hypothesis hypothesis, FormattableString reason, params double[][] witness) =>
        new(hypothesis, Evidence.Refuted, reason, witness);

    /// <summary>The refutation of a hypothesis that implies this refuted one.</summary>
    internal Finding Refutes(Hypothesis stronger, FormattableString reason) =>
        new(stronger, Evidence.Refuted, reason, Witness.Select(point => point.ToArray()));
}
