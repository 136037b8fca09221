namespace QepDsl.Tests.Published;

/// <summary>Mathiesen's Walrasian economy: a consumer's three goods, a producer's activity, and three prices.</summary>
[QepProblem]
internal sealed partial class Mathiesen
{
    private readonly Vec endowment = [0, 5, 3], technology = [1, -1, -1];

    [Dimension] private const int N = 7;
    [Players] private int[] Sizes => [3, 1, 3];

    [ConstraintMap]
    private bool K(Vec x, Vec y) => y >= 0 && y[5] == 1 && Dot(x[4..], y[..3]) <= Dot(x[4..], endowment);

    [Payoff]
    private double Payoff(int player, Vec y) => player switch
    {
        0 => 0.9 * Math.Log(y[0]) + 0.1 * Math.Log(y[1]),
        1 => y[3] * Dot(technology, y[4..]),
        _ => Dot(y[4..], y[..3] - endowment - y[3] * technology),
    };
}

/// <summary>Scarf's exchange economy: ten prices, and then five consumers' bundles.</summary>
[QepProblem]
internal sealed partial class Scarf
{
    public const int Goods = 10, Consumers = 5;

    public static readonly double[,] Weight =
    {
        { 1, 1, 3, 0.1, 0.1, 1.2, 2, 1, 1, 0.07 },
        { 1, 1, 1, 1, 1, 1, 1, 1, 1, 1 },
        { 9.9, 0.1, 5, 0.2, 6, 0.2, 8, 1, 1, 0.2 },
        { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 },
        { 1, 13, 11, 9, 4, 0.9, 8, 1, 2, 10 },
    };

    public static readonly double[,] Endowment =
    {
        { 0.6, 0.2, 0.2, 20, 0.1, 2, 9, 5, 5, 15 },
        { 0.2, 11, 12, 13, 14, 15, 16, 5, 5, 9 },
        { 0.4, 9, 8, 7, 6, 5, 4, 5, 7, 12 },
        { 1, 5, 5, 5, 5, 5, 5, 8, 3, 17 },
        { 8, 1, 22, 10, 0.3, 0.9, 5.1, 0.1, 6.2, 11 },
    };

    public static readonly double[] Elasticity = [2, 1.3, 3, 0.2, 0.6];

    [Dimension] private int N => Goods * (Consumers + 1);
    [Players] private int[] Sizes => [.. Enumerable.Repeat(Goods, Consumers + 1)];

    [ConstraintMap]
    private bool K(Vec x, Vec y) => y[..Goods] >= 0 && Sum(y[..Goods]) == 1 && y[Goods..] >= 0.001
        && All(Consumers, i => Sum(Goods, j => x[j] * (Bought(y, i, j) - Endowment[i, j])) <= 0);

    [Payoff]
    private double Payoff(int player, Vec y) => player == 0
        ? Sum(Goods, j => y[j] * Sum(Consumers, i => Bought(y, i, j) - Endowment[i, j]))
        : Utility(player - 1, y);

    private static double Bought(Vec y, int consumer, int good) => y[Goods * (consumer + 1) + good];

    private static double Utility(int i, Vec y)
    {
        double s = Elasticity[i];
        return Math.Pow(Sum(Goods, j => Math.Pow(Weight[i, j], 1 / s) * Math.Pow(Bought(y, i, j), (s - 1) / s)), s / (s - 1));
    }
}
