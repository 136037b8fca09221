using QepDsl.Tests.Published;

namespace QepDsl.Tests.Solving;

public partial class BatchTests
{
    [Fact]
    public void A_thousand_parallel_solves_of_one_instance_equal_the_serial_ones()
    {
        KojimaShindo problem = new();
        Vec[] starts = [.. Enumerable.Range(0, 1000).Select(seed => Reference.Uniform(new(seed), 4, 0, 5))];
        Solution[] parallel = new Solution[starts.Length];
        Parallel.For(0, starts.Length, new() { MaxDegreeOfParallelism = 8 }, i => parallel[i] = problem.From(starts[i]));
        Assert.All(parallel, Expect.Solved);
        Assert.Equal(starts.Select(start => Key(problem.From(start))), parallel.Select(Key));
    }

    [Fact]
    public void A_mixed_batch_keeps_its_order_and_equals_solves_in_reverse()
    {
        IQepProblem[] problems = [.. PublishedCase.All.Select(published => published.Problem), Chain.Draw(3000), Cournot.Draw(300), new MovingBall()];
        IReadOnlyList<BatchResult> results = problems.SolveAll();
        for (int i = problems.Length - 1; i >= 0; i--) Assert.Equal(Key(problems[i].Solve()), Key(results[i].Solution!));
    }

    [Fact]
    public void The_vectors_of_a_long_sweep_serve_as_any_other()
    {
        static Vec Target(int k) => Vec.From(1 + (k % 97), i => k + (0.25 * i));
        IReadOnlyList<BatchResult> results = Qep.Sweep(Enumerable.Range(0, 2000), k => new Aim(Target(k)));
        Assert.All(results, (result, k) =>
        {
            (Vec y, Vec expected) = (result.Solution!.Y, Target(k));
            Assert.Equal(expected.ToList(), y.ToList());
            Assert.Equal((expected.ToString(), expected.GetHashCode(), expected[^1]), (y.ToString(), y.GetHashCode(), y[^1]));
            Assert.Equal(expected[1..] * 2, y[1..] + y.ToMathNet().ToArray()[1..]);
            Assert.Equal(expected, new Aim(y).Solve().Y);
            Assert.Throws<ArgumentOutOfRangeException>(() => y[y.Length]);
        });
    }

    [Fact]
    public void A_problem_that_throws_does_not_lose_the_others()
    {
        IReadOnlyList<BatchResult> results = Qep.Sweep([3, 0, 4, -1], n => n < 0 ? throw new FormatException() : new ShiftingBox(n));
        Assert.Equal([true, false, true, false], results.Select(result => result.IsSolved));
        Assert.IsAssignableFrom<ArgumentException>(results[1].Error);
        Assert.IsType<FormatException>(results[3].Error);
        Assert.Equal(4, results[2].Solution!.Y.Length);
    }

    [Fact]
    public void Progress_counts_every_problem_in_order()
    {
        List<int> reports = [];
        Qep.Sweep(Enumerable.Range(1, 100), n => new ShiftingBox(n), batch: new() { Progress = new Reporter(reports.Add) });
        Assert.Equal(Enumerable.Range(1, 100), reports);
    }

    [Fact]
    public void Cancelling_keeps_what_is_finished()
    {
        using CancellationTokenSource source = new();
        BatchOptions batch = new() { MaxThreads = 1, Progress = new Reporter(finished => { if (finished == 3) source.Cancel(); }) };
        IReadOnlyList<BatchResult> results = Qep.Sweep(Enumerable.Range(0, 10), _ => new MovingBall(), new() { CancellationToken = source.Token }, batch);
        Assert.Equal(3, results.Count(result => result.IsSolved));
        Assert.Equal(7, results.Count(result => result.Solution!.Status == SolveStatus.Cancelled));
    }

    [Fact]
    public void Multi_start_depends_only_on_its_seed()
    {
        Assert.Equal(new OutZ44().FindSolutions(30, seed: 7).Select(Key), new OutZ44().FindSolutions(30, seed: 7).Select(Key));
        Assert.Single(new MovingBall().FindSolutions(20));
        Assert.Empty(new HardCases.ThinSetTests.Interval(3).FindSolutions(5));
        Assert.Throws<ArgumentOutOfRangeException>(() => new MovingBall().FindSolutions(0));
    }

    private static (SolveStatus, Vec, double, long) Key(Solution solution) => (solution.Status, solution.Y, solution.Residual, solution.Evaluations);

    [QepProblem]
    private sealed partial class Aim(Vec target)
    {
        [Dimension] private int N => target.Length;
        [Operator] private Vec F(Vec y) => y - target;
    }

    private sealed class Reporter(Action<int> report) : IProgress<int>
    {
        public void Report(int value) => report(value);
    }
}
