using System.Diagnostics;
using QepDsl.Benchmarks.Problems;

namespace QepDsl.Benchmarks.Tables;

/// <summary>What a second core gives to a sweep and to one solve.</summary>
internal static class CoreTables
{
    public static void PrintSweep()
    {
        Timing.Header(
            "Sweep of 10,000", "One core", "Two cores", "Times faster", "Machine's limit", "Collector's share on two", "Identical results");
        PrintSweep("ball-5", k => new BallOfAnySize(Ball.M, Ball.P + (k / 10_000.0)));
        foreach (int n in (int[])[5, 50])
        {
            Vec a = Vec.From(n, i => 1 + (i % 4)), b = Vec.From(n, i => 5 + (i % 9));
            PrintSweep($"cournot-{n}", k => new Cournot(a, b + (k / 2000.0)));
        }
    }

    public static void PrintThreads()
    {
        Timing.Header("One solve", "One thread", "Two threads", "Times faster", "Identical results");
        foreach (string name in (string[])["chain-100000", "chain-1000000", "cournot-1000000", "dense-2000"])
        {
            Workload alone = Workload.Named(name), shared = alone with { Options = alone.Options with { MaxThreads = 2 } };
            double[] times = Timing.MeanOfEach(() => alone.Solve(), () => shared.Solve());
            Timing.Row([$"`{name}`", .. Comparison(times), alone.Solve().Y == shared.Solve().Y ? "yes" : "no"]);
        }
    }

    private static void PrintSweep(string name, Func<int, IQepProblem> create)
    {
        IQepProblem[] problems = [.. Enumerable.Range(0, 10_000).Select(create)];
        IReadOnlyList<BatchResult> Sweep(int cores) => problems.SolveAll(batch: new() { MaxThreads = cores });
        bool areIdentical = Sweep(1).Zip(Sweep(2))
            .All(pair => pair.First.Solution is { Status: SolveStatus.Solved } first && first.Y == pair.Second.Solution?.Y);
        double[] times = Timing.MeanOfEach(() => Sweep(1), () => Sweep(2), () => Compute(1), () => Compute(2));
        string limit = $"{times[2] / times[3]:F2}", paused = $"{Timing.CollectorShare(() => Sweep(2)):0%}";
        Timing.Row([$"`{name}`", .. Comparison(times), limit, paused, areIdentical ? "yes" : "no"]);
    }

    // Arithmetic of about a sweep's length that shares and allocates nothing, to show what the machine's second core can give.
    private static void Compute(int cores) => Parallel.For(0, 10_000, new() { MaxDegreeOfParallelism = cores }, static index =>
    {
        double sum = 0;
        for (int k = 0; k < 800; k++) sum += Math.Exp(-k / (index + 100.0));
        if (sum < 1) throw new UnreachableException();
    });

    private static string[] Comparison(double[] times) => [Timing.Text(times[0]), Timing.Text(times[1]), $"{times[0] / times[1]:F2}"];
}
