namespace QepDsl;

/// <summary>One algorithm's convergence theorem, as it stands for a problem.</summary>
public sealed class Theorem
{
    private readonly string algorithm, promise;

    internal Theorem(string algorithm, string promise, IReadOnlyList<Finding> hypotheses) =>
        (this.algorithm, this.promise, Hypotheses) = (algorithm, promise, hypotheses);

    /// <summary>What the theorem assumes.</summary>
    public IReadOnlyList<Finding> Hypotheses { get; }

    /// <summary>Whether every hypothesis is proved. Many problems solve without that.</summary>
    public bool IsGuaranteed => Hypotheses.All(finding => finding.IsProved);

    /// <summary>The guarantee or its absence, and the hypotheses by their evidence, on a few lines.</summary>
    public override string ToString() => string.Join(Environment.NewLine, Hypotheses
        .GroupBy(finding => finding.Evidence)
        .OrderBy(group => group.Key switch { Evidence.Refuted => 0, Evidence.Unknown => 1, _ => 2 })
        .Select(group => $"  {group.First().Verdict,-8} {string.Join("; ", group.Select(finding => finding.Statement))}")
        .Prepend(IsGuaranteed ? $"{algorithm}: guaranteed. {promise}" : $"{algorithm}: no guarantee."));
}
