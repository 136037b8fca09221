using QepDsl.Tests.Solving;

namespace QepDsl.Tests.HardCases;

public partial class ThinSetTests
{
    [Fact]
    public void An_empty_set_names_both_constraints()
    {
        Solution solution = new Interval(2.000001).Solve();
        Expect.Status(SolveStatus.EmptySet, solution);
        Assert.Contains("y >= a", solution.Message);
        Assert.Contains("y <= 2", solution.Message);
    }

    [Fact]
    public void An_empty_C_is_named()
    {
        Solution solution = new EmptyC(3).Solve();
        Expect.Status(SolveStatus.EmptySet, solution);
        Assert.Contains("Sum(x) >= least", solution.Message);
    }

    [Fact]
    public void A_start_at_which_K_is_empty_is_left()
    {
        Solution solution = new Closing().From([3]);
        Expect.Solved(solution);
        Assert.InRange(solution.Y[0], 0.5 - 1e-8, 1 + 1e-8);
    }

    [Fact]
    public void A_set_that_is_one_point_is_not_empty()
    {
        Expect.SolvedAt([0, 0], new Corner(0, 0, 0).Solve());
        Expect.SolvedAt([0, 0], new DoubledCorner().Solve());
    }

    [Fact]
    public void A_set_that_is_empty_only_by_rounding_is_not_empty() => Expect.SolvedAt([0.1, 0.2], new Corner(0.1, 0.2, 0.3).Solve());

    [Fact]
    public void A_huge_point_is_projected_onto_the_simplex() => Expect.SolvedAt([1, 0, 0], new NearestInSimplex([1e17, 0, 0]).Solve(), 1e-15);

    [Fact]
    public void Infinite_and_equal_bounds_are_valid()
    {
        Expect.SolvedAt([1], new Interval(double.NegativeInfinity).Solve());
        Expect.SolvedAt([2], new Interval(2).Solve());
        Expect.SolvedAt([1, 1], new Corner(double.NegativeInfinity, 0, double.PositiveInfinity).Solve());
    }

    [Fact]
    public void A_ball_of_radius_zero_is_valid() => Expect.SolvedAt([3, 3], new Disc(0).Solve());

    [QepProblem]
    internal sealed partial class Interval(double a)
    {
        [Dimension] private const int N = 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= a && y <= 2;
        [Operator] private Vec F(Vec y) => y - 1;
    }

    [QepProblem]
    internal sealed partial class EmptyC(double least)
    {
        [Dimension] private const int N = 2;
        [FeasibleSet] private bool C(Vec x) => x <= 1 && Sum(x) >= least;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= x;
        [Operator] private Vec F(Vec y) => y;
    }

    [QepProblem]
    internal sealed partial class Closing
    {
        [Dimension] private const int N = 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= x && y <= 1;
        [Operator] private Vec F(Vec y) => y - 0.5;
    }

    [QepProblem]
    internal sealed partial class Corner(double first, double second, double total)
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => y[0] >= first && y[1] >= second && y[0] + y[1] <= total;
        [Operator] private Vec F(Vec y) => y - 1;
    }

    [QepProblem]
    internal sealed partial class DoubledCorner
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && y[0] + y[1] <= 0 && y[0] + y[1] <= 0;
        [Operator] private Vec F(Vec y) => y - 1;
    }

    [QepProblem]
    internal sealed partial class NearestInSimplex(Vec target)
    {
        [Dimension] private int N => target.Length;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && Sum(y) == 1;
        [Operator] private Vec F(Vec y) => y - target;
    }

    [QepProblem]
    internal sealed partial class Disc(double radius)
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => Norm(y - 3) <= radius;
        [Operator] private Vec F(Vec y) => y;
    }
}
