using QepDsl.Benchmarks.Problems;

namespace QepDsl.Benchmarks.Tables;

/// <summary>How time and memory follow the size, the spelling and the number of cores.</summary>
internal static class ScalingTables
{
    public static void PrintSizes()
    {
        Timing.Header(
            "Workload",
            "Solve",
            "Evaluations",
            "Time a variable and evaluation",
            "Solver's bytes a variable",
            "Bytes allocated by a re-solve");
        foreach (string name in from family in (string[])["chain", "cournot"] from n in (int[])[100_000, 1_000_000, 10_000_000] select $"{family}-{n}")
        {
            Workload workload = Workload.Named(name);
            double[] x = new double[workload.Dimension], y = new double[workload.Dimension];
            Solver? solver = null;
            SolveSummary summary = default;
            void Solve() => summary = (solver ??= workload.Problem.CreateSolver()).Solve(x, y, workload.Options);
            long first = Timing.Allocated(Solve);
            double seconds = Timing.Least(Solve);
            if (summary.Status != SolveStatus.Solved) throw new InvalidOperationException($"{name} ended as {summary.Status}.");
            Timing.Row(
                $"`{name}`",
                Timing.Text(seconds),
                summary.Evaluations,
                Timing.Text(seconds / summary.Evaluations / y.Length),
                first / y.Length,
                Timing.Allocated(Solve));
        }
    }

    public static void PrintThreads()
    {
        Timing.Header("One solve", "One thread", "Two threads", "Times faster", "Identical results");
        foreach (string name in (string[])["chain-100000", "chain-1000000", "cournot-1000000", "dense-2000"])
        {
            Workload alone = Workload.Named(name), shared = alone with { Options = alone.Options with { MaxThreads = 2 } };
            (double one, double two) = Timing.LeastOfEach(() => alone.Solve(), () => shared.Solve());
            Timing.Row(
                $"`{name}`", Timing.Text(one), Timing.Text(two), $"{one / two:F2}", alone.Solve().Y == shared.Solve().Y ? "yes" : "no");
        }
    }

    public static void PrintSweep()
    {
        Timing.Header("Sweep of 10,000", "One core", "Two cores", "Times faster", "Collector's share on two", "Identical results");
        foreach (int n in (int[])[5, 50])
        {
            Vec a = Vec.From(n, i => 1 + (i % 4)), b = Vec.From(n, i => 5 + (i % 9));
            IQepProblem[] problems = [.. Enumerable.Range(0, 10_000).Select(k => new Cournot(a, b + (k / 2000.0)))];
            IReadOnlyList<BatchResult> Sweep(int cores) => problems.SolveAll(batch: new() { MaxThreads = cores });
            bool areIdentical = Sweep(1).Zip(Sweep(2))
                .All(pair => pair.First.Solution is { Status: SolveStatus.Solved } first && first.Y == pair.Second.Solution?.Y);
            (double one, double two) = Timing.LeastOfEach(() => Sweep(1), () => Sweep(2));
            string paused = $"{Timing.CollectorShare(() => Sweep(2)):0%}";
            Timing.Row($"`cournot-{n}`", Timing.Text(one), Timing.Text(two), $"{one / two:F2}", paused, areIdentical ? "yes" : "no");
        }
    }
}
