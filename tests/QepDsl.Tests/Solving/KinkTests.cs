using MathNet.Numerics.LinearAlgebra;

namespace QepDsl.Tests.Solving;

public partial class KinkTests
{
    private static readonly Vec OnKink = [0.04375, -0.15, -0.15, 0, 0.065625];

    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void A_solution_on_a_kink_is_found_at_every_scale(double scale)
    {
        Expect.SolvedAt(OnKink, new Shrinking(scale).Solve());
        Expect.SolvedAt(OnKink, new Shrinking(scale).Solve(new() { Start = [1, 1, 1, 1, 1], Method = SolveMethod.Newton }));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    public void A_start_on_a_kink_is_judged_without_its_slopes(double scale)
    {
        Expect.Solved(new Shrinking(scale).Solve(new() { Start = OnKink, MaxIterations = 0 }));
        Expect.NotSolved(new Shrinking(scale).Solve(new() { Start = [0, -0.15, -0.15, 0, 0], MaxIterations = 0 }));
    }

    [Fact]
    public void The_reported_residual_is_the_proximal_one()
    {
        Vec y = [0.1, 0, 0, 0.05, 0], moved = y - (MovingBall.M * y + new MovingBall().P);
        Vec shrunk = Max(moved - 0.8, 0) + Min(moved + 0.8, 0), nearest = Min(Max(shrunk, 0.1 * y - 0.15), 0.1 * y + 0.15);
        Assert.Equal(Norm(y - nearest), new Shrinking(1).Solve(new() { Start = y, MaxIterations = 0 }).Residual, 1e-9);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(2000)]
    public void Players_with_adjustment_costs_give_their_best_replies(int n)
    {
        Random random = new(n);
        Vec margin = Reference.Uniform(random, n, 1, 5), habit = Reference.Uniform(random, n, 0, 2);
        Solution solution = new StickyMarket(margin, habit).Solve();
        Expect.Solved(solution);

        double total = Sum(solution.Y), curvature = 1 + 2.0 / n;
        Vec pull = margin - (total - solution.Y) / n - curvature * habit;
        Vec replies = Max(habit + (Max(pull - 1, 0) + Min(pull + 1, 0)) / curvature, 0);
        Assert.InRange(Norm(solution.Y - replies), 0, 1e-7);
        Assert.Contains(solution.Y - habit, change => Math.Abs(change) < 1e-8);
    }

    [Fact]
    public void A_lasso_with_more_variables_than_observations_meets_its_conditions()
    {
        Random random = new(1);
        Mat design = Matrix<double>.Build.Dense(100, 300, (_, _) => (random.NextDouble() - 0.5) / 3);
        Vec observed = design * Vec.From(300, i => i % 30 == 0 ? 2 : 0) + Reference.Uniform(random, 100, -0.05, 0.05);
        Solution solution = new Lasso(design, observed, 0.05).Solve();
        Expect.Solved(solution);

        Vec moved = solution.Y - (design * solution.Y - observed) * design;
        Assert.InRange(Norm(solution.Y - Max(moved - 0.05, 0) - Min(moved + 0.05, 0)), 0, 1e-7);
    }

    [Fact]
    public void A_function_made_only_of_kinks_has_its_minimum_at_the_median() => Expect.SolvedAt([4], new Median([9, -3, 4, 100, 1]).From([50]));

    [Fact]
    public void The_greatest_distance_is_least_at_the_centre_of_the_enclosing_circle() => Expect.SolvedAt([2, 1.5], new EnclosingCircle().Solve(), 1e-6);

    [QepProblem]
    internal sealed partial class Shrinking(double scale)
    {
        private readonly Vec p = [-1, 2, 1, 0, -1];

        [Dimension] private const int N = 5;
        [FeasibleSet] private bool C(Vec x) => x >= 0 && x <= 1 && Sum(x) <= 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => Abs(y - 0.1 * x) <= 0.15;
        [Bifunction] private double F(Vec x, Vec y) => scale * (Dot(MovingBall.M * x + p, y - x) + 0.8 * (Norm1(y) - Norm1(x)));
    }

    [QepProblem]
    internal sealed partial class StickyMarket(Vec margin, Vec habit)
    {
        [Dimension] private int N => margin.Length;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0;
        [Cost] private double Cost(int i, Vec y) => y[i] * (0.5 * y[i] + Sum(y) / N - margin[i]) + Math.Abs(y[i] - habit[i]);
    }

    [QepProblem]
    internal sealed partial class Lasso(Mat design, Vec observed, double penalty)
    {
        [Dimension] private int N => design.ColumnCount;
        [Bifunction] private double F(Vec x, Vec y) => Loss(y) - Loss(x);

        private double Loss(Vec y) => 0.5 * SumOfSquares(design * y - observed) + penalty * Norm1(y);
    }

    [QepProblem]
    internal sealed partial class Median(Vec sample)
    {
        [Dimension] private const int N = 1;
        [Cost] private double Cost(int player, Vec y) => Norm1(sample - y[0]);
    }

    [QepProblem]
    internal sealed partial class EnclosingCircle
    {
        private readonly double[] east = [0, 4, 0, 1], north = [0, 0, 3, 1];

        [Dimension] private const int N = 2;
        [Players] private int[] Sizes => [2];
        [Cost] private double Cost(int player, Vec y) => Max(4, k => Math.Pow(y[0] - east[k], 2) + Math.Pow(y[1] - north[k], 2));
    }
}
