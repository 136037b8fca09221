namespace QepDsl.Tests.Projections;

/// <summary>Prices that follow by hand from F(y) + Σ λ∇g = 0.</summary>
public partial class MultiplierTests
{
    [Theory]
    [InlineData(1e-12, 1)]
    [InlineData(1, 1)]
    [InlineData(1e12, 1)]
    [InlineData(1, 1e-9)]
    [InlineData(1, 1e9)]
    public void A_price_is_in_the_users_units(double c, double strength)
    {
        Multiplier price = Assert.Single(new Scaled(c, strength).Solve().Multipliers);
        Assert.Equal(("c * (y - 1) <= 0", 0, true), (price.Constraint, price.Index, price.IsActive));
        Assert.Equal(4, price.Value * c / strength, 1e-7);
    }

    [Fact]
    public void Rows_and_bounds_are_labelled_and_idle_ones_show_their_slack()
    {
        IReadOnlyList<Multiplier> prices = new Shares([2, 1.5, -1]).Solve().Multipliers;
        Assert.Equal(
            ["Sum(y) == 1 [0]: price 1.25", "y >= 0 [0]: slack 0.75", "y >= 0 [1]: slack 0.25", "y >= 0 [2]: price 2.25"],
            prices.Select(price => (new Multiplier(price.Constraint, price.Index, Math.Round(price.Value, 6), Math.Round(price.Slack, 6), price.IsActive)).ToString()));
    }

    [Fact]
    public void An_equalitys_price_may_be_negative() => Assert.Equal(-2.5, new Shares([-2, -2]).Solve().Multipliers[0].Value, 1e-7);

    [Fact]
    public void A_shared_budget_has_one_price_however_often_it_is_stated()
    {
        IReadOnlyList<Multiplier> prices = new Repeated().Solve().Multipliers;
        Assert.All(prices, price => Assert.True(price.IsActive && price.Value >= 0));
        Assert.Equal(2, prices[0].Value + (3 * prices[1].Value), 1e-7);
    }

    [Fact]
    public void A_ball_is_priced_as_it_is_spelt()
    {
        Assert.Equal(4, new Round(isSquared: false).Solve().Multipliers.Single().Value, 1e-7);
        Assert.Equal(2, new Round(isSquared: true).Solve().Multipliers.Single().Value, 1e-7);
    }

    [Fact]
    public void A_kink_takes_the_slope_that_balances_the_prices()
    {
        // At (1, 1) the slope s of |y₀ − y₁| has −3 + s + λ = 0 and −2 − s + λ = 0.
        Assert.Equal(2.5, new Kinked().Solve().Multipliers.Single().Value, 1e-6);
    }

    [Fact]
    public void Prices_describe_the_data_that_was_solved()
    {
        var problem = new Scaled(1, 1);
        Solution solution = problem.Solve();
        problem.Strength = 100;
        Assert.Equal(4, solution.Multipliers[0].Value, 1e-7);
    }

    [Theory]
    [MemberData(nameof(PropertyTests.Names), MemberType = typeof(PropertyTests))]
    public void Prices_balance_the_operator_on_every_kind_of_set(string name)
    {
        IQepProblem problem = Catalogue.Sets[name](new Random(1), 4, 1);
        Solution solution = problem.Solve();
        Assert.True(solution.Status == SolveStatus.Solved, solution.ToString());
        Assert.All(
            solution.Multipliers, price => Assert.True(price.IsActive ? double.IsFinite(price.Value) : price.Value == 0 && price.Slack > 0));
        if (Catalogue.Kinked.Contains(name)) return;

        double[] push = new double[solution.Y.Length];
        PlacedSet.Read(problem).ConstraintMap!.WeightedGradient(
            solution.X.AsSpan(), solution.Y.AsSpan(), [.. solution.Multipliers.Select(price => price.Value)], push);
        PlacedSet.AssertNear(Vec.From(push.Length, i => 2 * Math.Cos(i)) - solution.Y, push, 1e-6);
    }

    [Fact]
    public void An_empty_set_has_no_prices() =>
        Assert.All(new Sets.Interval(3, 2).Solve().Multipliers, price => Assert.Equal(double.NaN, price.Value));

    [QepProblem]
    internal sealed partial class Scaled(double c, double strength)
    {
        public double Strength { get; set; } = strength;

        [Dimension] int N => 1;
        [ConstraintMap] bool K(Vec x, Vec y) => c * (y - 1) <= 0;
        [Operator] Vec F(Vec y) => Strength * (y - 5);
    }

    [QepProblem]
    internal sealed partial class Shares(Vec target)
    {
        [Dimension] int N => target.Length;
        [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && Sum(y) == 1;
        [Operator] Vec F(Vec y) => y - target;
    }

    [QepProblem]
    internal sealed partial class Repeated
    {
        [Dimension] int N => 2;
        [ConstraintMap] bool K(Vec x, Vec y) => y[0] + y[1] <= 2 && Sum(3 * y) <= 6;
        [Cost] double Cost(int player, Vec y) => (y[player] - 2) * (y[player] - 2);
    }

    [QepProblem]
    internal sealed partial class Round(bool isSquared)
    {
        [Dimension] int N => 2;
        [ConstraintMap] bool K(Vec x, Vec y) => isSquared ? SumOfSquares(y) <= 1 : Norm(y) <= 1;
        [Operator] Vec F(Vec y) => y - [3, 4];
    }

    [QepProblem]
    internal sealed partial class Kinked
    {
        [Dimension] int N => 2;
        [ConstraintMap] bool K(Vec x, Vec y) => Sum(y) <= 2;
        [Bifunction] double F(Vec x, Vec y) => Phi(y) - Phi(x);

        static double Phi(Vec y) => Math.Abs(y[0] - y[1]) + 0.5 * SumOfSquares(y - [4, 3]);
    }
}
