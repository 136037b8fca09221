// Five firms share a production quota. Run it with: dotnet run examples/cournot.cs
#:property DeclaresProblems=true
#:property Optimize=true

using QepDsl;
using static System.FormattableString;
using static QepDsl.Algebra;

var market = new Cournot(unitCost: [10, 12, 14, 16, 18]);
foreach (double quota in new[] { 100, 50 })
{
    market.Quota = quota;
    Solution solution = market.Solve();
    Multiplier permit = solution.Multipliers.Single(multiplier => multiplier.Constraint.Contains("Quota"));

    Console.WriteLine(Invariant($"Quota {quota}: {solution.Status}, price {Cournot.Price(solution.Y):F3}, a permit is worth {permit.Value:F3}"));
    for (int firm = 0; firm < solution.Y.Length; firm++)
        Console.WriteLine(Invariant($"  firm {firm} sells {solution.Y[firm]:F3} and earns {solution.Players[firm].Payoff:F3}"));
}

[QepProblem]
public partial class Cournot(Vec unitCost)
{
    public double Quota { get; set; }

    public static double Price(Vec q) => 100 - Sum(q);

    [Dimension]
    int Firms => unitCost.Length;

    // One joint set gives the variational equilibrium, in which every firm values the quota alike.
    [ConstraintMap]
    bool Allowed(Vec x, Vec q) => q >= 0 && Sum(q) <= Quota;

    [Payoff]
    double Profit(int firm, Vec q) => (Price(q) - unitCost[firm]) * q[firm];
}
