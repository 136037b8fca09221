using System.Globalization;
using QepDsl.Tests.Published;

namespace QepDsl.Tests.Solving;

public class OptionTests
{
    private static readonly Vec BallSolution = [0.0965529281, -0.2685540930, -0.2658286218, 0.0744675714, 0.1092500510];

    [Fact]
    public void A_bad_option_throws_with_its_name()
    {
        static string? NameIn(Func<object> make) => Assert.ThrowsAny<ArgumentException>(make).ParamName;
        Assert.All([0, -1, double.NaN, double.PositiveInfinity], (double bad) => Assert.Equal("Tolerance", NameIn(() => new SolveOptions { Tolerance = bad })));
        Assert.Equal("MaxIterations", NameIn(() => new SolveOptions { MaxIterations = -1 }));
        Assert.Equal("TimeLimit", NameIn(() => new SolveOptions { TimeLimit = TimeSpan.FromSeconds(-1) }));
        Assert.Equal("Method", NameIn(() => new SolveOptions { Method = null! }));
        Assert.Equal("MaxThreads", NameIn(() => new BatchOptions { MaxThreads = 0 }));
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-13)]
    public void The_tolerance_bounds_the_residual(double tolerance)
    {
        Solution solution = new MovingBall().Solve(new() { Tolerance = tolerance });
        Expect.SolvedAt(BallSolution, solution, 1e-9 + tolerance);
        Assert.InRange(solution.Residual, 0, tolerance);
    }

    [Fact]
    public void A_tolerance_below_rounding_gives_way_to_it()
    {
        Solution solution = new NashCournot().Solve(new() { Tolerance = 1e-30 });
        Expect.SolvedAt(KnownSolutions.OfNashCournot, solution, 1e-9);
        Assert.InRange(solution.Residual, 0, 1e-12);
    }

    [Fact]
    public void No_phase_overruns_the_iteration_limit()
    {
        int needed = new Billups().From([0]).Iterations;
        for (int limit = 0; limit < needed; limit++)
        {
            Solution solution = new Billups().Solve(new() { Start = [0], MaxIterations = limit });
            Assert.Equal(limit, solution.Iterations);
            if (solution.Residual > 1e-8) Expect.Status(SolveStatus.LimitReached, solution);
        }
    }

    [Fact]
    public void A_time_limit_of_zero_returns_the_start_with_its_residual()
    {
        Solution solution = new Billups().Solve(new() { Start = [3], TimeLimit = TimeSpan.Zero });
        Expect.Status(SolveStatus.LimitReached, solution);
        Assert.Contains("time limit", solution.Message);
        Assert.Equal(3, solution.Y[0]);
        Assert.Equal(2.99, solution.Residual, 1e-12);
    }

    [Fact]
    public void Cancelling_ends_the_solve_with_the_best_point_so_far()
    {
        using CancellationTokenSource source = new();
        double least = double.PositiveInfinity;
        Solution solution = new MovingBall().Solve(new()
        {
            CancellationToken = source.Token,
            Observer = iteration =>
            {
                least = Math.Min(least, iteration.Residual);
                if (iteration.Number == 4) source.Cancel();
            },
        });
        Expect.Status(SolveStatus.Cancelled, solution);
        Assert.Equal(4, solution.Iterations);
        Assert.InRange(solution.Residual, 1e-8, least);
    }

    [Theory]
    [InlineData("MCPLIB nash")]
    [InlineData("Billups")]
    [InlineData("MAXQUAD")]
    public void The_history_has_every_iterate_and_does_not_change_the_solve(string name)
    {
        PublishedCase published = PublishedCase.Named(name);
        List<double> observed = [];
        Solution plain = published.Problem.From(published.Starts[0]);
        Solution watched = published.Problem.Solve(new() { Start = published.Starts[0], KeepHistory = true, Observer = it => observed.Add(it.Residual) });
        Assert.Empty(plain.History);
        Assert.Equal((plain.Y, plain.Evaluations), (watched.Y, watched.Evaluations));
        Assert.Equal(Enumerable.Range(0, watched.Iterations + 1), watched.History.Select(entry => entry.Number));
        Assert.Equal(observed, watched.History.Select(entry => entry.Residual));
        Assert.Equal(published.Starts[0], watched.History[0].Y);
        Assert.InRange(watched.History[^1].Residual, 0, 1e-8);
    }

    [Fact]
    public void An_observer_sees_x_and_may_solve_another_problem()
    {
        Solution solution = new ShiftingBox(3).Solve(new()
        {
            Start = [-5, -1, 7],
            Observer = iteration =>
            {
                Expect.Solved(new MovingBall().Solve());
                Assert.Equal(Min(Max(Vec.Create(iteration.Y), -2), 0), Vec.Create(iteration.X));
            },
        });
        Expect.SolvedAt([1, 1, 1], solution);
    }

    [Fact]
    public void A_failure_names_the_worst_coordinate_and_the_broken_constraint()
    {
        Solution solution = new ShiftingBox(3).Solve(new() { Start = [1, 50, 1], MaxIterations = 0 });
        Assert.Contains("y[1] = 50", solution.Message);
        Assert.Contains("y <= (4 * x + 11) / 3", solution.Message);
    }

    [Fact]
    public void A_solution_prints_alike_in_every_culture()
    {
        CultureInfo culture = CultureInfo.CurrentCulture, commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        string text = new MovingBall().Solve().ToString();
        CultureInfo.CurrentCulture = culture;
        Assert.All(["Solved", "0.09655", "-0.26855", "Automatic", "iterations"], (string part) => Assert.Contains(part, text));
        Assert.DoesNotMatch(@"\d,\d", text);
    }
}
