using QepDsl.Tests.Solving;

namespace QepDsl.Tests.HardCases;

/// <summary>Sets that data turns inside out, so that a projection finds only a locally nearest point.</summary>
public partial class HollowSetTests
{
    [Fact]
    public void The_far_side_of_a_hole_in_C_is_not_the_nearest_point()
    {
        Solution solution = new HollowC(-1).From([-5]);
        Assert.True(solution.Status != SolveStatus.Solved || Math.Abs(solution.X[0] - 1) < 1e-8, solution.ToString());
    }

    [Fact]
    public void A_better_point_across_a_hole_in_K_is_noticed() => Expect.NotSolved(new HollowK(-1).From([2]));

    [Fact]
    public void Algorithm_2_claims_no_bound()
    {
        SolveOptions options = new() { Method = new Algorithm2(), Start = [3], MaxIterations = 1 };
        Assert.NotNull(new HollowC(1).Solve(options).Bounds!.ErrorBound);
        Assert.Null(new HollowC(-1).Solve(options).Bounds!.ErrorBound);
    }

    [QepProblem]
    private sealed partial class HollowC(double sign)
    {
        [Dimension] const int N = 1;
        [FeasibleSet] bool C(Vec x) => sign * SumOfSquares(x) <= sign;
        [ConstraintMap] bool K(Vec x, Vec y) => y >= 0.2 && y <= 1;
        [Operator] Vec F(Vec y) => y;
    }

    [QepProblem]
    private sealed partial class HollowK(double sign)
    {
        [Dimension] const int N = 1;
        [ConstraintMap] bool K(Vec x, Vec y) => y >= -3 && y <= 3 && sign * SumOfSquares(y) <= sign;
        [Operator] Vec F(Vec y) => y - 0.5;
    }
}
