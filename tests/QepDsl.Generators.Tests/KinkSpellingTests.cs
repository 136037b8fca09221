namespace QepDsl.Generators.Tests;

/// <summary>A solution on a kink is found however the kink is written.</summary>
public class KinkSpellingTests
{
    // Marginal revenue at (4, 4) is 8, which lies between the marginal costs on either side of 4.
    [Theory]
    [InlineData("Math.Max(2 * q, 12 * q - 40)")]
    [InlineData("q <= 4 ? 2 * q : 12 * q - 40")]
    [InlineData("q - cap > 0 ? 2 * cap + 12 * (q - cap) + Math.Pow(q - cap, 2) : 2 * q")]
    [InlineData("q < 1 ? q : q < cap ? 2 * q - 1 : q < none ? 12 * q - 41 : q * q")]
    [InlineData("2 * q > 12 * q - 40 ? 2 * q : 12 * q - 40")]
    [InlineData("7 * q + 5 * (q - 4 < 0 ? -(q - 4) : q - 4)")]
    [InlineData("2 * q + 10 * (q > cap ? q - cap : 0)")]
    [InlineData("12 * q - 10 * Math.Min(Math.Min(q, none), cap)")]
    public void A_block_tariff(string cost)
    {
        Solution solution = Generated.FromMembers($"""
            public double cap = 4, none = double.PositiveInfinity;
            double Tariff(double q) => {cost};
            [ConstraintMap] bool K(Vec x, Vec y) => y >= 0;
            [Payoff] double Profit(int p, Vec y) => (20 - Sum(y)) * y[p] - Tariff(y[p]);
            """).Create(2).Solve();
        Assert.Equal(SolveStatus.Solved, solution.Status);
        Differences.AssertClose("y", [4, 4], solution.Y.ToArray(), 1e-8);
    }

    // The first cap binds, and the second is infinite, which leaves the least point of ½q² − 3q.
    [Theory]
    [InlineData("Math.Min(y[p], cap[p])")]
    [InlineData("Math.Min(cap[p], y[p])")]
    [InlineData("-Math.Max(-y[p], -cap[p])")]
    [InlineData("(y[p] < cap[p] ? y[p] : cap[p])")]
    [InlineData("(y[p] > cap[p] ? cap[p] : y[p])")]
    public void An_infinite_threshold_never_binds(string sold)
    {
        IQepProblem problem = Generated.FromMembers(
            $"public Vec cap = [1, double.PositiveInfinity]; [Cost] double Of(int p, Vec y) => 0.5 * y[p] * y[p] - 3 * {sold};").Create(2);
        new Specification(problem).Check();
        Solution solution = problem.Solve();
        Assert.Equal(SolveStatus.Solved, solution.Status);
        Differences.AssertClose("y", [1, 3], solution.Y.ToArray(), 1e-8);
    }

    [Theory]
    [InlineData("y[p] > 1 ? y[p] - 0.5 : y[p] < -1 ? -y[p] - 0.5 : 0.5 * y[p] * y[p]")]
    [InlineData("y[p] > 0 ? y[p] * Math.Sqrt(y[p]) : 0")]
    [InlineData("Math.Pow(Math.Max(y[p], 0), 2) + Math.Pow(Math.Abs(y[p]), 1.5) + Math.Pow(Norm(y), 2)")]
    public void Branches_that_meet_smoothly_need_no_slopes(string cost) =>
        Assert.Equal(0, new Specification(Generated.FromMembers($"[Cost] double Of(int p, Vec y) => {cost};").Create(3)).Evaluator.SlopeCount);
}
