namespace QepDsl.Tests.Published;

/// <summary>Billups's trap: at zero the residual is only 0.01, and F has a root just outside the set.</summary>
[QepProblem]
internal sealed partial class Billups
{
    [Dimension] private const int N = 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0;
    [Operator] private Vec F(Vec y) => Pow(y - 1, 2) - 1.01;
}

/// <summary>MCPLIB's kojshin, by Kojima and Shindo.</summary>
[QepProblem]
internal sealed partial class KojimaShindo
{
    [Dimension] private const int N = 4;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0;

    [Operator]
    private Vec F(Vec y) =>
    [
        3 * y[0] * y[0] + 2 * y[0] * y[1] + 2 * y[1] * y[1] + y[2] + 3 * y[3] - 6,
        2 * y[0] * y[0] + y[0] + y[1] * y[1] + 10 * y[2] + 2 * y[3] - 2,
        3 * y[0] * y[0] + y[0] * y[1] + 2 * y[1] * y[1] + 2 * y[2] + 9 * y[3] - 9,
        y[0] * y[0] + 3 * y[1] * y[1] + 2 * y[2] + 3 * y[3] - 3,
    ];
}

/// <summary>MCPLIB's nash: the Cournot market of Murphy, Sherali and Soyster, with Harker's ten firms.</summary>
[QepProblem]
internal sealed partial class NashCournot
{
    private readonly Vec unitCost = [5, 3, 8, 5, 1, 3, 7, 4, 6, 3], beta = [1.2, 1, 0.9, 0.6, 1.5, 1, 0.7, 1.1, 0.95, 0.75];

    [Dimension] private int N => unitCost.Length;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0;

    [Operator]
    private Vec F(Vec y)
    {
        double price = Math.Pow(5000 / Sum(y), 1 / 1.2);
        return unitCost + Pow(10 * y, 1 / beta) - price + y * price / (1.2 * Sum(y));
    }
}
