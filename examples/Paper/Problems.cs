using QepDsl;
using static QepDsl.Algebra;

namespace PaperExamples;

// From Aussel, Jauny, Sultana and Valecha, "Iterative Methods for Projected Solutions of Quasi-equilibrium Problems".

/// <summary>Every K(x) lies above C, so there is no classical solution.</summary>
[QepProblem]
internal sealed partial class Example1
{
    [Dimension]
    private const int N = 2;

    [FeasibleSet]
    private static bool C(Vec x) => x[0] >= -1 && x[0] <= 1 && x[1] >= 0 && x[1] <= 1;

    [ConstraintMap]
    private static bool K(Vec x, Vec y) => Math.Pow(y[0] - x[0], 2) + Math.Pow(y[1] - 3 - x[0] * x[0], 2) <= 1;

    [Bifunction]
    private static double F(Vec x, Vec y) => x[0] * (y[1] - x[1]) + y[0] * (y[0] - x[0]);
}

/// <summary>A quasi-variational inequality on a ball that moves against x.</summary>
[QepProblem]
internal sealed partial class Example2
{
    public static readonly Mat M = new(new double[,]
    {
        { 5, -1, 2, 0, 2 },
        { -1, 6, -1, 3, 0 },
        { 2, -1, 3, 0, 1 },
        { 0, 3, 0, 5, 0 },
        { 2, 0, 1, 0, 4 },
    });

    public static readonly Vec P = [-1, 2, 1, 0, -1];

    [Dimension]
    private const int N = 5;

    [FeasibleSet]
    private static bool C(Vec x) => x >= 0 && x <= 1 && Sum(x) <= 1;

    [ConstraintMap]
    private static bool K(Vec x, Vec y) => Norm(y + x) <= 0.5;

    [Operator]
    private static Vec F(Vec y) => (Math.Exp(-SumOfSquares(y)) + 0.1) * (M * y + P);
}

/// <summary>Not in the paper: a relative of Example 2 that does meet the hypotheses of Algorithm 2.</summary>
[QepProblem]
internal sealed partial class ContractiveCase
{
    [Dimension]
    private const int N = 5;

    [FeasibleSet]
    private static bool C(Vec x) => x >= 0 && x <= 1 && Sum(x) <= 1;

    [ConstraintMap]
    private static bool K(Vec x, Vec y) => Norm(y + 0.1 * x) <= 0.5;

    [Operator]
    private static Vec F(Vec y) => Example2.M * y + Example2.P;
}

/// <summary>A box that shifts and stretches with x.</summary>
[QepProblem]
internal sealed partial class Example3(int n)
{
    [Dimension]
    private int N => n;

    [FeasibleSet]
    private static bool C(Vec x) => x >= -2 && x <= 0;

    [ConstraintMap]
    private static bool K(Vec x, Vec y) => y >= x - 1 && y <= (4 * x + 11) / 3;

    [Bifunction]
    private static double F(Vec x, Vec y) => SumOfSquares(y) - SumOfSquares(x) - 2 * Sum(y - x);
}

/// <summary>The paper prints (Σyᵢ)² in f, but its table was computed with Σyᵢ².</summary>
[QepProblem]
internal sealed partial class Example4(int n, bool asPrinted)
{
    [Dimension]
    private int N => n;

    [FeasibleSet]
    private bool C(Vec x) => x >= 0 && Sum(x) >= n;

    [ConstraintMap]
    private static bool K(Vec x, Vec y) => Sum(y) <= 1 + Norm(x) / (1 + Norm(x)) && y >= -1 / Norm(x);

    [Bifunction]
    private double F(Vec x, Vec y) => Potential(y) - Potential(x);

    private double Potential(Vec y) => (asPrinted ? Math.Pow(Sum(y), 2) : SumOfSquares(y)) + Math.Exp(Sum(y) - 0.5) - 2 * Sum(y);
}
