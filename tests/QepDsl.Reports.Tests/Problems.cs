using System.Globalization;

namespace QepDsl.Reports.Tests;

/// <summary>ȳ = (2.5, 0.5) on the disc about (3.5, 0.5), and x̄ = (1, 0.5). A negative radius empties K.</summary>
[QepProblem]
internal sealed partial class DiscBesideSquare(double radius = 1)
{
    private static readonly Vec Offset = [3, 0.25], Target = [-0.5, 0.5];

    [Dimension] private const int N = 2;
    [FeasibleSet] private bool C(Vec x) => x >= 0 && x <= 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => Norm(y - x / 2 - Offset) <= radius;
    [Operator] private Vec F(Vec y) => y - Target;
}

/// <summary>With a quota of 2, each plays 1 at a cost of 1, and the quota's price is 2.</summary>
[QepProblem]
internal sealed partial class SharedBudget
{
    public double Quota { get; set; } = 2;

    [Dimension] private const int N = 2;
    [ConstraintMap] private bool K(Vec x, Vec y) => y[0] + y[1] <= Quota;
    [Cost] private double Cost(int i, Vec y) => Math.Pow(y[i] - 2, 2);
}

/// <summary>ȳ is the target cut off at 2, and x̄ is the target cut off at 1.</summary>
[QepProblem]
internal sealed partial class Clipped(Vec target)
{
    [Dimension] private int N => target.Length;
    [FeasibleSet] private bool C(Vec x) => x <= 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => y <= x + 1;
    [Operator] private Vec F(Vec y) => y - target;
}

/// <summary>It has no solution.</summary>
[QepProblem]
internal sealed partial class Runaway
{
    [Dimension] private const int N = 2;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0;
    [Operator] private Vec F(Vec y) => [-y[1] - 1, y[0] + 1];
}

internal static class Cultures
{
    /// <summary>Made by hand, so that the tests need no locale data.</summary>
    public static CultureInfo Foreign { get; } = new("")
    {
        NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "~", PositiveInfinitySymbol = "lots" },
    };
}
