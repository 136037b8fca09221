using System.Globalization;

namespace QepDsl;

/// <summary>The price of one of K's constraints at a solution.</summary>
public readonly record struct Multiplier
{
    internal Multiplier(string constraint, int index, double value, double slack, bool isActive) =>
        (Constraint, Index, Value, Slack, IsActive) = (constraint, index, value, slack, isActive);

    /// <summary>The constraint as it is written in the source.</summary>
    public string Constraint { get; }

    /// <summary>Which of its rows this is, from zero, where it stands for several: a vector comparison or an <c>All</c>.</summary>
    public int Index { get; }

    /// <summary>
    /// The λ in F(y) + Σ λ·∇g(y) = 0, where g is the lesser side minus the greater, or an equality's left side minus its
    /// right. It is what one more unit of slack would be worth, and is never negative for an inequality.
    /// </summary>
    public double Value { get; }

    /// <summary>The greater side minus the lesser, in the constraint's own units.</summary>
    public double Slack { get; }

    /// <summary>Whether y lies on the constraint, to within the solve's tolerance. If not, the value is zero.</summary>
    public bool IsActive { get; }

    /// <summary>The constraint, its index, and its price or its slack, in any culture alike.</summary>
    public override string ToString() => IsActive
        ? string.Create(CultureInfo.InvariantCulture, $"{Constraint} [{Index}]: price {Value:G8}")
        : string.Create(CultureInfo.InvariantCulture, $"{Constraint} [{Index}]: slack {Slack:G8}");
}
