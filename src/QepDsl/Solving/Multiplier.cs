using System.Globalization;

namespace QepDsl;

/// <summary>The price of one of K's constraints at a solution.</summary>
/// <param name="Constraint">The constraint as it is written in the source.</param>
/// <param name="Index">Which of its rows this is, from zero, where it stands for several: a vector comparison or an <c>All</c>.</param>
/// <param name="Value">
/// The λ in F(y) + Σ λ·∇g(y) = 0, where g is the lesser side minus the greater, or an equality's left side minus its
/// right. It is what one more unit of slack would be worth, and is never negative for an inequality.
/// </param>
/// <param name="Slack">The greater side minus the lesser, in the constraint's own units.</param>
/// <param name="IsActive">Whether y lies on the constraint, to within the solve's tolerance. If not, the value is zero.</param>
public readonly record struct Multiplier(string Constraint, int Index, double Value, double Slack, bool IsActive)
{
    /// <summary>The constraint, its index, and its price or its slack, in any culture alike.</summary>
    public override string ToString() => IsActive
        ? string.Create(CultureInfo.InvariantCulture, $"{Constraint} [{Index}]: price {Value:G8}")
        : string.Create(CultureInfo.InvariantCulture, $"{Constraint} [{Index}]: slack {Slack:G8}");
}
