using System.Globalization;

namespace QepDsl;

/// <summary>The constants with which <see cref="Algorithm2"/> ran, and the bounds that follow from them.</summary>
public sealed class Algorithm2Bounds
{
    internal Algorithm2Bounds()
    {
    }

    /// <summary>The constant of strong monotonicity.</summary>
    public ProblemConstant Mu { get; internal init; }

    /// <summary>The Lipschitz constant.</summary>
    public ProblemConstant L { get; internal init; }

    /// <summary>How fast K moves.</summary>
    public ProblemConstant Alpha { get; internal init; }

    /// <summary>δ = 1 − αL/μ.</summary>
    public double Delta { get; internal init; }

    /// <summary>The number of steps of Algorithm 1 in each iteration.</summary>
    public long N { get; internal init; }

    /// <summary>The ε that the next two bounds are for: <see cref="Algorithm2.Epsilon"/>, or else the tolerance.</summary>
    public double Epsilon { get; internal init; }

    /// <summary>k_ε: the iterations that suffice to bring x within ε of the solution. Null if no bound holds.</summary>
    public long? IterationBound { get; internal init; }

    /// <summary>The paper's bound on the evaluations that those take. Null if no bound holds, or N exceeds the paper's.</summary>
    public long? WorkBound { get; internal init; }

    /// <summary>The greatest possible distance from <see cref="Solution.X"/> to the solution. Null if no bound holds.</summary>
    public double? ErrorBound { get; internal init; }

    /// <summary>Why no bound holds; null if one does.</summary>
    public string? WhyNoBound { get; internal init; }

    /// <summary>The constants and the bounds, or the reason that there are none, on one line.</summary>
    public override string ToString()
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        string constants = string.Create(invariant, $"μ = {Mu}, L = {L}, α = {Alpha}, δ = {Delta:G4}, N = {N}");
        if (WhyNoBound is not null) return $"{constants}. No bound holds: {WhyNoBound}.";
        string work = WorkBound is null ? "" : string.Create(invariant, $" and {WorkBound} evaluations");
        return string.Create(invariant, $"{constants}. Error in x ≤ {ErrorBound:0.0#e+0}; ")
            + string.Create(invariant, $"ε = {Epsilon:0.##e+0} takes at most k_ε = {IterationBound} iterations{work}.");
    }
}
