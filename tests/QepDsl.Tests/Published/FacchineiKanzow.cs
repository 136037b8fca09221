namespace QepDsl.Tests.Published;

// From the game collection of Facchinei and Kanzow. With isJoint, K is the players' joint set, which asks for the variational equilibrium.

/// <summary>A.1. The first player is not bound by the capacity, so its joint form keeps the equilibrium only because that is slack.</summary>
[QepProblem]
internal sealed partial class InternetSwitching(bool isJoint)
{
    private const double Capacity = 1;

    [Dimension] private const int N = 10;

    [ConstraintMap]
    private bool K(Vec x, Vec y) => y[0] >= 0.3 && y[0] <= 0.5 && y[1..] >= 0.01
        && (isJoint ? Sum(y) <= Capacity : All(N - 1, i => y[i + 1] + Sum(x) - x[i + 1] <= Capacity));

    [Cost] private double Cost(int i, Vec y) => -(y[i] / Sum(y)) * (1 - Sum(y) / Capacity);
}

/// <summary>A.3.</summary>
[QepProblem]
internal sealed partial class PrivateCoupling
{
    private readonly Mat a1 = new double[,] { { 20, 5, 3 }, { 5, 5, -5 }, { 3, -5, 15 } };
    private readonly Mat a2 = new double[,] { { 11, -1 }, { -1, 9 } };
    private readonly Mat a3 = new double[,] { { 48, 39 }, { 39, 53 } };
    private readonly Mat b1 = new double[,] { { -6, 10, 11, 20 }, { 10, -4, -17, 9 }, { 15, 8, -22, 21 } };
    private readonly Mat b2 = new double[,] { { 20, 1, -3, 12, 1 }, { 10, -4, 8, 16, 21 } };
    private readonly Mat b3 = new double[,] { { 10, -2, 22, 12, 16 }, { 9, 19, 21, -4, 20 } };

    [Dimension] private const int N = 7;
    [Players] private int[] Sizes => [3, 2, 2];

    [ConstraintMap]
    private bool K(Vec x, Vec y) => y >= -10 && y <= 10
        && y[0] + y[1] + y[2] <= 20
        && y[0] + y[1] - y[2] <= x[3] - x[6] + 5
        && y[3] - y[4] <= x[1] + x[2] - x[5] + 7
        && y[6] <= x[0] + x[2] - x[3] + 4;

    [Cost]
    private double Cost(int player, Vec y) => player switch
    {
        0 => Quadratic(y[..3], y[3..], a1, b1, [1, -1, 1]),
        1 => Quadratic(y[3..5], [y[0], y[1], y[2], y[5], y[6]], a2, b2, [1, 0]),
        _ => Quadratic(y[5..], y[..5], a3, b3, [-1, 2]),
    };

    private static double Quadratic(Vec own, Vec others, Mat a, Mat b, Vec c) => 0.5 * Dot(own, a * own) + Dot(own, b * others + c);
}

/// <summary>A.11.</summary>
[QepProblem]
internal sealed partial class SharedBudget(bool isJoint)
{
    private readonly Vec target = [1, 0.5];

    [Dimension] private const int N = 2;
    [ConstraintMap] private bool K(Vec x, Vec y) => isJoint ? Sum(y) <= 1 : All(N, i => y[i] + Sum(x) - x[i] <= 1);
    [Cost] private double Cost(int i, Vec y) => Math.Pow(y[i] - target[i], 2);
}

/// <summary>A.13, the river basin game of Krawczyk and Uryasev.</summary>
[QepProblem]
internal sealed partial class RiverBasin(bool isJoint)
{
    private readonly Vec linear = [0.10, 0.12, 0.15], quadratic = [0.01, 0.05, 0.01];
    private readonly Mat pollution = new double[,] { { 3.25, 1.25, 4.125 }, { 2.2915, 1.5625, 2.8125 } };

    [Dimension] private const int N = 3;

    [ConstraintMap]
    private bool K(Vec x, Vec y) => y >= 0 && (isJoint
        ? pollution * y <= 100
        : All(N, i => All(2, station => (pollution * x)[station] + pollution[station, i] * (y[i] - x[i]) <= 100)));

    [Cost] private double Cost(int i, Vec y) => y[i] * (linear[i] + quadratic[i] * y[i] - 3 + 0.01 * Sum(y));
}

/// <summary>A.18: two firms, each with two plants, sell at three nodes.</summary>
[QepProblem]
internal sealed partial class ElectricityNetwork(bool isJoint)
{
    private readonly Vec intercept = [40, 35, 32], depth = [500, 400, 600], capacity = [100, 50, 100, 50];

    [Dimension] private const int N = 12;
    [Players] private int[] Sizes => [6, 6];

    [ConstraintMap]
    private bool K(Vec x, Vec y) => y >= 0
        && All(4, plant => Sum(3, node => y[3 * plant + node]) <= capacity[plant])
        && (isJoint ? PricesAgree(y, y) : PricesAgree(y, x) && PricesAgree(x, y));

    [Cost] private double Cost(int firm, Vec y) => Sum(3, node => (15 - Price(node, y, y)) * Sales(firm, node, y));

    private static double Sales(int firm, int node, Vec y) => y[6 * firm + node] + y[6 * firm + 3 + node];

    private double Price(int node, Vec first, Vec second) => intercept[node] * (1 - (Sales(0, node, first) + Sales(1, node, second)) / depth[node]);

    private bool PricesAgree(Vec first, Vec second) => All(3, i => Math.Abs(Price(i, first, second) - Price((i + 1) % 3, first, second)) <= 1);
}
