using MathNet.Numerics.LinearAlgebra;

namespace QepDsl.Tests.Solving;

/// <summary>Kinds of problem on which projected steps stall.</summary>
public partial class FallbackTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_stiff_problem_is_solved_at_the_tip_of_a_cone(int seed)
    {
        Vec y = [0, 0, 0, 5, 3, 4, 2, 0.5, -1], force = [2, 1, -1, 5, -3, -4, 0, 0, 0];
        Mat m = Stiff(new(seed), 9);
        Expect.SolvedAt(y, new Cones(m, force - m * y).Solve(), 1e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_stiff_problem_is_solved_on_an_edge_of_a_diamond(int seed)
    {
        Vec y = [0.7, 0, -0.3, 0, 0, 0], force = [-1, 0.2, 1, -0.5, 0, 0.9];
        Mat m = Stiff(new(seed), 6);
        Expect.SolvedAt(y, new Diamond(m, force - m * y).Solve(), 1e-5);
    }

    [Fact]
    public void Newton_follows_x_under_a_distance()
    {
        // Here y = x + (2, 1), and on the line x₀ + x₁ = 1 the point nearest to that has x₀ smaller by ¼, so x₀ ends at its bound.
        Solution solution = new Weighted().Solve(new() { Start = [5, 0], Method = SolveMethod.Newton });
        Expect.SolvedAt([2, 2], solution);
        Assert.InRange(Norm(solution.X - [0, 1]), 0, 1e-9);
    }

    [Fact]
    public void A_route_that_costs_nothing_takes_all_its_traffic()
    {
        Solution solution = new FreeRoute().Solve(new() { Start = [300, 700], Method = SolveMethod.Newton });
        Expect.SolvedAt([1000, 0], solution);
        Assert.InRange(solution.Iterations, 1, 30);
    }

    [Fact]
    public void A_variable_under_a_constant_force_goes_straight_to_its_bound()
    {
        Solution solution = new LinearBeside().Solve();
        Expect.SolvedAt([1, 500], solution);
        Assert.InRange(solution.Iterations, 1, 3);
    }

    [Fact]
    public void A_utility_that_saturates_is_followed_to_its_bound() => Expect.SolvedAt([300, 1], new Saturating().From([3, 7]));

    [Fact]
    public void A_zero_sum_game_has_no_profitable_deviation()
    {
        Random random = new(1);
        Mat payoffs = Matrix<double>.Build.Dense(20, 20, (_, _) => random.NextDouble());
        Solution solution = new ZeroSum(payoffs).Solve();
        Expect.Solved(solution);
        Assert.InRange(Max(payoffs * solution.Y[20..]) - Min(solution.Y[..20] * payoffs), -1e-9, 1e-7);
    }

    [Fact]
    public void A_large_market_in_which_most_firms_drop_out_is_solved()
    {
        Vec cost = Reference.Uniform(new(1), 3000, 1, 10);
        Solution solution = new Oligopoly(cost).Solve();
        Expect.Solved(solution);
        Assert.InRange(Norm(solution.Y - Max(100 - Sum(solution.Y) - cost, 0)), 0, 1e-7);
    }

    [Fact]
    public void A_set_that_is_empty_for_every_x_is_reported()
    {
        Solution solution = new NeverFeasible().Solve();
        Expect.Status(SolveStatus.EmptySet, solution);
        Assert.Contains("Sum(y) <= x[0] - 2", solution.Message);
    }

    /// <summary>Strongly monotone, with a condition number of about a million.</summary>
    private static Matrix<double> Stiff(Random random, int n)
    {
        Matrix<double> twist = Matrix<double>.Build.Dense(n, n, (_, _) => random.NextDouble());
        return twist - twist.Transpose() + Matrix<double>.Build.Dense(n, n, (i, j) => i == j ? 1000.01 : 1000);
    }

    [QepProblem]
    internal sealed partial class Cones(Mat m, Vec q)
    {
        [Dimension] private int N => q.Length;
        [ConstraintMap] private bool K(Vec x, Vec y) => All(N / 3, i => Norm(y[(3 * i + 1)..(3 * i + 3)]) <= y[3 * i]);
        [Operator] private Vec F(Vec y) => m * y + q;
    }

    [QepProblem]
    internal sealed partial class Diamond(Mat m, Vec q)
    {
        [Dimension] private int N => q.Length;
        [ConstraintMap] private bool K(Vec x, Vec y) => Norm1(y) <= 1;
        [Operator] private Vec F(Vec y) => m * y + q;
    }

    [QepProblem]
    internal sealed partial class Weighted
    {
        [Dimension] private const int N = 2;
        [FeasibleSet] private bool C(Vec x) => x >= 0 && Sum(x) == 1;
        [Distance] private double D(Vec x, Vec y) => Math.Pow(x[0] - y[0], 2) + 3 * Math.Pow(x[1] - y[1], 2);
        [ConstraintMap] private bool K(Vec x, Vec y) => y[0] >= x[0] + 2 && y[1] >= x[1] + 1;
        [Operator] private Vec F(Vec y) => y;
    }

    [QepProblem]
    internal sealed partial class FreeRoute
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && Sum(y) == 1000;
        [Operator] private Vec F(Vec y) => [0, 5 + Math.Pow(y[1] / 500, 4)];
    }

    [QepProblem]
    internal sealed partial class LinearBeside
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && y <= 500;
        [Operator] private Vec F(Vec y) => [100 * (y[0] - 1), -1];
    }

    [QepProblem]
    internal sealed partial class Saturating
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && y <= 300;
        [Payoff] private double Utility(int player, Vec y) => player == 0 ? -Math.Exp(-y[0]) : -Math.Pow(y[1] - 1, 2);
    }

    [QepProblem]
    internal sealed partial class ZeroSum(Mat payoffs)
    {
        private int Moves => payoffs.RowCount;

        [Dimension] private int N => 2 * Moves;
        [Players] private int[] Sizes => [Moves, Moves];
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && Sum(y[..Moves]) == 1 && Sum(y[Moves..]) == 1;
        [Payoff] private double Gain(int player, Vec y) => (player == 0 ? 1 : -1) * Dot(y[..Moves], payoffs * y[Moves..]);
    }

    [QepProblem]
    internal sealed partial class Oligopoly(Vec cost)
    {
        [Dimension] private int N => cost.Length;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0;
        [Payoff] private double Profit(int firm, Vec y) => (100 - Sum(y) - cost[firm]) * y[firm];
    }

    [QepProblem]
    internal sealed partial class NeverFeasible
    {
        [Dimension] private const int N = 2;
        [FeasibleSet] private bool C(Vec x) => Abs(x) <= 1;
#pragma warning disable QEP307 // Empty on purpose.
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && Sum(y) <= x[0] - 2;
#pragma warning restore QEP307
        [Operator] private Vec F(Vec y) => y;
    }
}
