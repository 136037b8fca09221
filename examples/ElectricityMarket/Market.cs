using QepDsl;
using static QepDsl.Algebra;

namespace ElectricityMarket;

/// <summary>
/// The electricity market of Aussel, Jauny, Sultana and Valecha. Producers compete with quadratic bids y = (b₀, c₀, b₁, c₁, …),
/// but the exchange accepts only step prices x, which are listed producer by producer.
/// </summary>
/// <param name="producers">Two or more, all with the same number of price steps.</param>
/// <param name="demand">The quantity that the operator buys.</param>
/// <param name="alpha">If given, each c is α times the first step price, in place of its bounds.</param>
[QepProblem]
public sealed partial class Market(IReadOnlyList<Producer> producers, double demand, double? alpha = null)
{
    // Gauss-Legendre on [0, 1]. Three nodes integrate the squared gap, a quartic on each step, exactly.
    private static readonly Vec Nodes = [0.5 - Math.Sqrt(0.15), 0.5, 0.5 + Math.Sqrt(0.15)];
    private static readonly Vec Weights = [5.0 / 18, 8.0 / 18, 5.0 / 18];

    public IReadOnlyList<Producer> Producers => producers;

    public double Demand => demand;

    public double? Alpha => alpha;

    public int Steps => producers[0].StepPrices.Count;

    private int Count => producers.Count;

    [Dimension] private int Coefficients => 2 * Count;

    [Players] private int[] TwoEach => [.. producers.Select(_ => 2)];

    [FeasibleDimension] private int Prices => Count * Steps;

    public static double Slope(Vec y, int i) => y[2 * i];

    public static double Constant(Vec y, int i) => y[2 * i + 1];

    public double StepPrice(Vec x, int i, int step) => x[i * Steps + step];

    /// <summary>The price at which the producers' marginal bids meet the demand.</summary>
    public double Price(Vec y) =>
        (2 * demand + Sum(Count, i => Slope(y, i) / producers[i].CostQuadratic)) / Sum(Count, i => 1 / producers[i].CostQuadratic);

    public double Dispatch(Vec y, int i, double price) => (price - Slope(y, i)) / (2 * producers[i].CostQuadratic);

    /// <summary>The bid less the cost, in which the quadratic terms cancel.</summary>
    public double Profit(Vec y, int i, double price) => (Slope(y, i) - producers[i].CostLinear) * Dispatch(y, i, price) + Constant(y, i);

    public double StepWidth(int i) => producers[i].Capacity / Steps;

    /// <summary>The revenue that the quadratic bid asks for the quantity q.</summary>
    public double QuadraticBid(Vec y, int i, double q) => producers[i].CostQuadratic * q * q + Slope(y, i) * q + Constant(y, i);

    /// <summary>The revenue that the step prices ask for the earlier steps and a part, from 0 to 1, of this one.</summary>
    public double StepBid(Vec x, int i, int step, double part) =>
        StepPrice(x, i, 0) + StepWidth(i) * (Sum(step, earlier => StepPrice(x, i, earlier)) + part * StepPrice(x, i, step));

    [Payoff]
    private double Payoff(int i, Vec y) => Profit(y, i, Price(y));

    [FeasibleSet]
    private bool AcceptedPrices(Vec x) => All(Count, i => All(Steps, step =>
        StepPrice(x, i, step) >= producers[i].StepPrices[step].Min && StepPrice(x, i, step) <= producers[i].StepPrices[step].Max));

    [ConstraintMap]
    private bool AllowedBids(Vec x, Vec y) => All(Count, i =>
        Slope(y, i) >= producers[i].Slope.Min && Slope(y, i) <= producers[i].Slope.Max
        && (alpha.HasValue
            ? Constant(y, i) == alpha.Value * StepPrice(x, i, 0)
            : Constant(y, i) >= producers[i].Constant.Min && Constant(y, i) <= producers[i].Constant.Max
                && Constant(y, i) >= StepPrice(x, i, 0)));

    /// <summary>The squared L² distance between the two bids on [0, capacity], summed over the producers.</summary>
    [Distance]
    private double Distance(Vec x, Vec y) => Sum(Count, i => Sum(Steps, step => Sum(Nodes.Length, node =>
        StepWidth(i) * Weights[node]
        * Math.Pow(StepBid(x, i, step, Nodes[node]) - QuadraticBid(y, i, (step + Nodes[node]) * StepWidth(i)), 2))));
}
