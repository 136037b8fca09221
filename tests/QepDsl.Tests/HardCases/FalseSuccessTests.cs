using QepDsl.Tests.Solving;

namespace QepDsl.Tests.HardCases;

public partial class FalseSuccessTests
{
    [Fact]
    public void A_box_and_an_equality_are_met_together_in_either_order()
    {
        Expect.SolvedAt([0.75, 0.25], new BoxThenRow().Solve());
        Expect.SolvedAt([0.75, 0.25], new RowThenBox().Solve());
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e10)]
    [InlineData(1e-100)]
    public void The_size_of_F_does_not_matter(double scale) => Expect.SolvedAt([3], new ScaledLine(scale).From([0]));

    [Fact]
    public void A_flat_root_is_approached_closely() => Expect.SolvedAt([2], new FlatRoot().From([1e4]), 1e-6);

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1)]
    [InlineData(1e12)]
    public void The_size_of_a_constraint_does_not_matter(double scale)
    {
        Solution solution = new ScaledConstraint(scale).Solve();
        Expect.SolvedAt([1], solution);
        Assert.Equal(4, Assert.Single(solution.Multipliers).Value * scale, 1e-7);
    }

    [Fact]
    public void The_top_of_a_concave_cost_is_no_equilibrium()
    {
        Expect.SolvedAt([2], new PowerCost(-1, 2).From([0]));
        Expect.SolvedAt([0], new PowerCost(1, 2).From([1]));
    }

    [Fact]
    public void A_stationary_point_without_curvature_is_examined_too() => Expect.SolvedAt([2], new PowerCost(-1, 4).From([0]));

    [Fact]
    public void A_concave_kink_is_no_equilibrium() => Expect.SolvedAt([2], new KinkedCost(-1).From([0]));

    [Fact]
    public void A_stationary_point_that_cannot_be_left_in_time_says_why_it_fails()
    {
        Solution solution = new PowerCost(-1, 2).Solve(new() { Start = [0], MaxIterations = 0 });
        Expect.NotSolved(solution);
        Assert.Contains("stationary but no equilibrium", solution.Message);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(-1e-6)]
    public void A_saddle_along_a_face_is_left(double bend)
    {
        Solution solution = new Saddle(-100, bend).From([0, 0, 0]);
        Expect.Solved(solution);
        Assert.Equal(1, Math.Abs(solution.Y[1]), 7);
    }

    [Fact]
    public void A_utility_whose_gradient_is_undefined_at_the_start_is_maximised() => Expect.SolvedAt([2, 3], new CobbDouglas().From([0, 0]), 1e-6);

    [Fact]
    public void A_local_minimum_of_the_residual_is_left() => Expect.SolvedAt([-2.195823], new Cubic().From([1.5]), 1e-6);

    [Fact]
    public void A_problem_without_a_solution_diverges_promptly()
    {
        Solution solution = new NoSolution().Solve();
        Expect.Status(SolveStatus.Diverging, solution);
        Assert.Contains("y[", solution.Message);
        Assert.InRange(solution.Iterations, 1, 500);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(50)]
    [InlineData(650)]
    public void A_flat_tail_is_no_solution(double start) => Expect.NotSolved(new FlatTail().From([start]));

    [Fact]
    public void A_flat_tail_is_reported_as_divergence() => Expect.Status(SolveStatus.Diverging, new FlatTail().Solve());

    [Fact]
    public void A_tail_that_underflows_beside_a_row_that_is_solved_is_no_solution()
    {
        for (int seed = 0; seed < 10; seed++) Expect.NotSolved(new LogisticTail().From(Reference.Uniform(new(seed), 2, 0, 10)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e10)]
    [InlineData(1e17)]
    public void A_force_that_is_lost_in_a_huge_point_still_counts(double start) => Expect.NotSolved(new SteadyPush().From([start, start]));

    [Fact]
    public void A_pole_is_not_mistaken_for_rounding() => Expect.SolvedAt([4.0 / 3], new Pole().From([1 + 3e-16]));

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-17)]
    public void A_huge_F_beside_a_pole_does_not_hide_behind_its_own_rounding(double start)
    {
        Expect.NotSolved(new SteepLogarithm().Solve(new() { Start = [start], MaxIterations = 0 }));
        Expect.SolvedAt([5], new SteepLogarithm().From([start]));
    }

    [Fact]
    public void A_bifunction_that_data_makes_negative_on_the_diagonal_has_no_solution()
    {
        Expect.SolvedAt([1], new Offset(0).Solve());
        Solution solution = new Offset(-1).Solve();
        Expect.Status(SolveStatus.Stalled, solution);
        Assert.Contains("is not zero", solution.Message);
    }

    [Fact]
    public void A_set_that_data_makes_concave_is_refused()
    {
        Expect.SolvedAt([0.1, 0], new SignedDisc(1).Solve());
        Expect.NotSolved(new SignedDisc(-1).Solve());
    }

    [Fact]
    public void A_root_of_the_gradient_where_the_cost_is_undefined_is_no_equilibrium() => Expect.SolvedAt([1], new Barrier().From([-2]));

    [Fact]
    public void A_jump_is_not_mistaken_for_rounding() => Expect.NotSolved(new Jump().From([0.3]));

    [Theory]
    [InlineData(1e-10, false)]
    [InlineData(1e-10, true)]
    [InlineData(1e12, false)]
    [InlineData(1e12, true)]
    public void Each_row_is_judged_on_its_own_scale(double scale, bool isInBall) =>
        Expect.SolvedAt([0.1, 0.7], new UnevenRows(scale, isInBall).From([0.1, 0]));
}
