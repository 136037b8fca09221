using PaperExamples;
using static QepDsl.Tests.Paper.Check;

namespace QepDsl.Tests.Paper;

public class Algorithm3Tests
{
    [Fact]
    public void Each_iterate_solves_its_regularised_problem()
    {
        // On Example 3, 2(y − 1) + γₖ(y − yₖ) = 0 shrinks y − 1 by γₖ/(2 + γₖ).
        Solution solution = new Example3(1).Solve(new() { Method = new Algorithm3 { Gamma = k => 1.0 / k }, Start = [2], KeepHistory = true });
        Near([2, 1 + 1.0 / 3, 1 + 1.0 / 15, 1 + 1.0 / 105], [.. solution.History.Take(4).Select(entry => entry.Y![0])], 1e-9);
    }

    [Fact]
    public void Algorithm_4_takes_normalised_steps_on_the_regularised_bifunction()
    {
        // From 2 with γ = 1: g = 2 gives w = 2 − ½; then g = 2·½ − ½ is below ρ = 1, and w = 1.5 − ¼·½.
        Algorithm3 method = new() { InnerSolver = new() { Beta = j => 0.5 / j, MaxSteps = 2 } };
        Assert.Equal(1.375, new Example3(1).Solve(new() { Method = method, Start = [2], MaxIterations = 1 }).Y[0], 1e-14);
    }

    [Theory]
    [InlineData(null, false)]
    [InlineData(1e-6, false)]
    [InlineData(1e-6, true)]
    public void A_huge_gamma_gives_short_steps_and_no_success(double? epsilon, bool usesAlgorithm4)
    {
        Algorithm3 method = new() { Gamma = _ => 1e12, Epsilon = epsilon, InnerSolver = usesAlgorithm4 ? new() { MaxSteps = 20 } : null };
        Solution solution = new Example3(10).Solve(new() { Method = method, Start = Vec.From(10, _ => 2), MaxIterations = 500 });
        Assert.NotEqual(SolveStatus.Solved, solution.Status);
        Assert.Equal(2 * Norm(solution.Y - 1), solution.Residual, 1e-6);
    }

    [Fact]
    public void The_papers_stop_ends_the_run_at_the_first_short_step()
    {
        // The steps from 2 are 2/3, 4/15, 6/105 and 8/945.
        Solution solution = new Example3(1).By(new Algorithm3 { Epsilon = 0.01 }, [2]);
        Assert.Equal((SolveStatus.LimitReached, 4), (solution.Status, solution.Iterations));
        Assert.Contains("ε = 0.01", solution.Message);
    }

    [Fact]
    public void It_solves_problems_with_kinks()
    {
        Reaches(NonsmoothCase.Answer, new NonsmoothCase().By(new Algorithm3()));
        Reaches([0.25, 0, -1], new MovingKink([1.5, 0.4, -4]).By(new Algorithm3(), [1, 1, 1]));
        Reaches([39, 20], new CournotWithFees([2, 30]).By(new Algorithm3(), [0, 0]));
    }

    [Fact]
    public void Algorithm_4_comes_near_a_kink() => Near(
        NonsmoothCase.Answer,
        new NonsmoothCase().Solve(new() { Method = new Algorithm3 { InnerSolver = new() }, MaxIterations = 20 }).Y,
        1e-2);

    [Fact]
    public void It_solves_a_bifunction_that_does_not_separate() => Reaches([1, 0.65], new Entangled().By(new Algorithm3(), [-1, -1]));

    [Fact]
    public void It_solves_a_rotation() =>
        Reaches([0, 0], new AffineOnBox(new(new double[,] { { 0, 1 }, { -1, 0 } }), [0, 0], 0, 1).By(new Algorithm3 { Gamma = _ => 8 }, [1, 0.5]));

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void It_follows_a_linear_payoff_to_its_bound_under_a_distance(double gamma)
    {
        Solution solution = new Bidders(isTied: false).By(new Algorithm3 { Gamma = _ => gamma }, [0, 0, 0, 0]);
        Reaches([3, 12, 3, 12], solution);
        Near([10, 10], solution.X, 1e-9);
    }

    [Fact]
    public void A_cycle_is_reported_promptly()
    {
        Solution solution = new AffineOnBox(new(new double[,] { { 1 } }), [5], -1, 0).By(new Algorithm3(), [1]);
        Assert.Equal(SolveStatus.Stalled, solution.Status);
        Assert.InRange(solution.Iterations, 1, 200);
    }

    [Theory]
    [InlineData(-5, 3, SolveStatus.EmptySet)]
    [InlineData(2, 0, SolveStatus.UndefinedFormula)]
    public void An_obstacle_is_a_status_under_each_method(double floor, double start, SolveStatus status) => Assert.All(
        new SolveMethod[] { new Algorithm2(), new Algorithm3(), new Algorithm3 { InnerSolver = new() } },
        method => Assert.Equal(status, new Fragile(floor).By(method, [start]).Status));

    [Fact]
    public void Bad_settings_throw_with_their_names()
    {
        Assert.Throws<ArgumentOutOfRangeException>("Gamma", () => new Example3(2).By(new Algorithm3 { Gamma = k => 1 / Math.Log(k) }));
        Assert.Throws<ArgumentOutOfRangeException>("Beta", () => new Example3(2).By(new Algorithm3 { InnerSolver = new() { Beta = _ => -1 } }));
        Assert.Throws<ArgumentNullException>("Gamma", () => new Algorithm3 { Gamma = null! });
        Assert.Throws<ArgumentOutOfRangeException>("MaxSteps", () => new Algorithm4 { MaxSteps = 0 });
    }
}
