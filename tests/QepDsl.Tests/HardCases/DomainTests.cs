using QepDsl.CompilerServices;
using QepDsl.Tests.Solving;

namespace QepDsl.Tests.HardCases;

public partial class DomainTests
{
    [Fact]
    public void A_squared_norm_is_solved_at_once_from_its_centre()
    {
        Solution solution = new SquaredNorm().From([1, -2]);
        Expect.SolvedAt([1, -2], solution, 0);
        Assert.Equal(0, solution.Iterations);
    }

    [Fact]
    public void A_minimum_at_the_tip_of_a_norm_is_solved()
    {
        Expect.SolvedAt([0, 0], new NormAndSquare().Solve());
        Expect.SolvedAt([0, 0], new NormAndSquare().From([3, -1]));
    }

    [Fact]
    public void Nothing_leaks_from_the_branch_not_taken() => Expect.SolvedAt([-2], new GuardedRoot().From([-4]));

    [Fact]
    public void An_infinite_second_derivative_at_the_start_is_passed()
    {
        Expect.SolvedAt([4], new FractionalPower().From([0]));
        Expect.SolvedAt([4], new FractionalPower().Solve(new() { Start = [0], Method = SolveMethod.Newton }));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(2, 0)]
    public void The_derivative_of_a_power_at_zero_is_finite(double power, double expected)
    {
        IQepProblem problem = new FalseSuccessTests.PowerCost(1, power);
        Evaluator evaluator = problem.CreateEvaluator();
        problem.ReadData(evaluator);
        double[] derivative = new double[1];
        evaluator.Apply([0], derivative);
        Assert.Equal(expected, derivative[0]);
    }

    [Theory]
    [InlineData(5.0)]
    [InlineData(0.0)]
    [InlineData(null)]
    public void A_logarithm_is_kept_inside_its_domain(double? start) =>
        Expect.SolvedAt([Math.Exp(-3)], new Logarithm().Solve(new() { Start = start is { } given ? [given] : null }));

    [Fact]
    public void Entropy_on_a_simplex_is_solved_from_a_vertex()
    {
        Vec weights = Exp([0, -3, -12]);
        Expect.SolvedAt(weights / Sum(weights), new Logit([0, 3, 12]).From([0, 0, 1]));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(5.0)]
    public void A_formula_that_is_undefined_on_the_whole_set_is_named_with_a_point(double? start)
    {
        Solution solution = new OutOfDomain().Solve(new() { Start = start is { } given ? [given] : null });
        Expect.Status(SolveStatus.UndefinedFormula, solution);
        Assert.Contains("Sqrt(y - 2)", solution.Message);
        Assert.Contains("at y = (", solution.Message);
    }

    [Fact]
    public void Bad_data_throws_with_its_name()
    {
        Assert.Contains("target", Assert.ThrowsAny<ArgumentException>(() => new Shifted(2, [1, double.NaN]).Solve()).Message);
        Assert.Contains("target", Assert.ThrowsAny<ArgumentException>(() => new Shifted(2, null!).Solve()).Message);
        Assert.Contains("Size", Assert.ThrowsAny<ArgumentException>(() => new Shifted(0, []).Solve()).Message);
        string message = Assert.ThrowsAny<ArgumentException>(() => new Shifted(7, [1, 2, 3]).Solve()).Message;
        Assert.All(["target", "7", "3"], (string part) => Assert.Contains(part, message));
    }

    [Fact]
    public void A_bad_start_throws_with_both_sizes()
    {
        string message = Assert.Throws<ArgumentException>(() => new Shifted(2, [1, 2]).From([1, 2, 3])).Message;
        Assert.All(["Start", "2", "3"], (string part) => Assert.Contains(part, message));
        Assert.Contains("Start[1]", Assert.Throws<ArgumentException>(() => new Shifted(2, [1, 2]).From([1, double.NaN])).Message);
        Assert.Throws<ArgumentException>(() => new Shifted(2, [1, 2]).From([]));
    }

    [QepProblem]
    internal sealed partial class SquaredNorm
    {
        private readonly Vec centre = [1, -2];

        [Dimension] private const int N = 2;
        [Players] private int[] Sizes => [2];
        [Cost] private double Cost(int player, Vec y) => 0.5 * Math.Pow(Norm(y - centre), 2);
    }

    [QepProblem]
    internal sealed partial class NormAndSquare
    {
        private readonly Vec centre = [0.3, 0.4];

        [Dimension] private const int N = 2;
        [Players] private int[] Sizes => [2];
        [Cost] private double Cost(int player, Vec y) => Norm(y) + 0.5 * SumOfSquares(y - centre);
    }

    [QepProblem]
    internal sealed partial class GuardedRoot
    {
        [Dimension] private const int N = 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= -5 && y <= 5;
        [Cost] private double Cost(int player, Vec y) => (y[0] > 0 ? y[0] * Math.Sqrt(y[0]) : 0) + 0.5 * (y[0] + 2) * (y[0] + 2);
    }

    [QepProblem]
    internal sealed partial class FractionalPower
    {
        [Dimension] private const int N = 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && y <= 9;
        [Cost] private double Cost(int player, Vec y) => Math.Pow(y[0], 1.5) - 3 * y[0];
    }

    [QepProblem]
    internal sealed partial class Logarithm
    {
        [Dimension] private const int N = 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && y <= 5;
        [Operator] private Vec F(Vec y) => Log(y) + 3;
    }

    [QepProblem]
    internal sealed partial class Logit(Vec cost)
    {
        [Dimension] private int N => cost.Length;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && Sum(y) == 1;
        [Operator] private Vec F(Vec y) => cost + Log(y);
    }

    [QepProblem]
    internal sealed partial class OutOfDomain
    {
        [Dimension] private const int N = 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && y <= 1;
        [Operator] private Vec F(Vec y) => Sqrt(y - 2);
    }

    [QepProblem]
    internal sealed partial class Shifted(int n, double[] target)
    {
        [Dimension] private int Size => n;
        [Operator] private Vec F(Vec y) => y - target;
    }
}
