using System.Globalization;

namespace QepDsl;

/// <summary>One of the constants μ, L and α, and how far it can be trusted.</summary>
public readonly record struct ProblemConstant
{
    internal ProblemConstant(double value, ConstantSource source) => (Value, Source) = (value, source);

    /// <summary>The number; NaN if nothing could be sampled.</summary>
    public double Value { get; }

    /// <summary>Where the number comes from.</summary>
    public ConstantSource Source { get; }

    /// <summary>The number and its source, as in "0.1 (exact)".</summary>
    public override string ToString() => double.IsNaN(Value) ? "unknown" : string.Create(CultureInfo.InvariantCulture, $"{Value + 0.0:G6} ({Label})");

    private string Label => Source switch { ConstantSource.Exact => "exact", ConstantSource.Given => "given", _ => "estimate" };
}

/// <summary>Where a constant comes from.</summary>
public enum ConstantSource
{
    /// <summary>From samples, so the true μ may be smaller, and the true L and α greater.</summary>
    Estimated,

    /// <summary>From the problem's structure and data. It is right up to rounding.</summary>
    Exact,

    /// <summary>From the user.</summary>
    Given,
}
