using QepDsl.Tests.Solving;

namespace QepDsl.Tests.HardCases;

public partial class PoleTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void A_price_just_below_zero_is_no_equilibrium(double scale)
    {
        Expect.NotSolved(new Exchange(scale).Solve(new() { Start = [-2e-17, 0.4, 0.6], MaxIterations = 0 }));
        Expect.SolvedAt([1 / 6.0, 2 / 6.0, 3 / 6.0], new Exchange(scale).Solve());
    }

    [Theory]
    [InlineData(1, 10)]
    [InlineData(1e-9, 1000)]
    public void A_flow_just_above_capacity_is_no_equilibrium(double scale, double start) =>
        Expect.SolvedAt([0.99, 1.99, 2.99], new Queues(scale).From([start, start, start]));

    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void A_pole_is_noticed_where_the_Jacobian_overflows(double scale) =>
        Expect.SolvedAt([2 / 9.0, 2 / 9.0, 2 / 9.0], new Contest(scale).From([-5, -5, -5]));

    [Fact]
    public void A_pole_of_a_row_counts_as_one_of_a_bound_does() =>
        Expect.NotSolved(new SharedQueue().Solve(new() { Start = [0.5, 0.5 + 1e-12], MaxIterations = 0 }));

    [Fact]
    public void A_steep_force_against_a_bound_is_no_pole() => Expect.SolvedAt([0], new SteepFall().Solve(new() { Start = [0], MaxIterations = 0 }));

    /// <summary>Excess supply in a Cobb-Douglas economy with one unit of each good, whose prices are the budget shares.</summary>
    [QepProblem]
    private sealed partial class Exchange(double scale)
    {
        [Dimension] const int N = 3;
        [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && Sum(y) == 1;
        [Operator] Vec F(Vec y) => scale * Vec.From(N, i => 1 - ((i + 1) / 6.0 * Sum(y) / y[i]));
    }

    /// <summary>Parallel queues, whose delays are equal when their spare capacities are.</summary>
    [QepProblem]
    private sealed partial class Queues(double scale)
    {
        private readonly Vec capacity = [1, 2, 3];

        [Dimension] const int N = 3;
        [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && y <= capacity && Sum(y) == 5.97;
        [Operator] Vec F(Vec y) => scale / (capacity - y);
    }

    /// <summary>Tullock's contest, in which each of n players spends (n − 1)/n².</summary>
    [QepProblem]
    private sealed partial class Contest(double scale)
    {
        [Dimension] const int N = 3;
        [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && y <= 5;
        [Cost] double Cost(int player, Vec y) => scale * (y[player] - (y[player] / Sum(y)));
    }

    [QepProblem]
    private sealed partial class SharedQueue
    {
        [Dimension] const int N = 2;
        [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && Sum(y) <= 1;
        [Operator] Vec F(Vec y) => y - 5 + (1 / (1 - Sum(y)));
    }

    [QepProblem]
    private sealed partial class SteepFall
    {
        [Dimension] const int N = 1;
        [ConstraintMap] bool K(Vec x, Vec y) => y >= 0;
        [Operator] Vec F(Vec y) => 1 - (1e12 * y);
    }
}
