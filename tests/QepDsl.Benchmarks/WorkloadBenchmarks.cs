using BenchmarkDotNet.Attributes;
using QepDsl.Benchmarks.Problems;

namespace QepDsl.Benchmarks;

/// <summary>The default method, as a plain solve and on a reusable solver.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class WorkloadBenchmarks
{
    private Workload workload = null!;
    private Solver solver = null!;
    private double[] x = [];
    private double[] y = [];

    public static IEnumerable<string> Names => [.. Workload.Compared, "membrane-10000", "market-1000"];

    [ParamsSource(nameof(Names))]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        workload = Workload.Named(Name);
        solver = workload.Problem.CreateSolver();
        (x, y) = (new double[solver.FeasibleDimension], new double[solver.Dimension]);
    }

    [Benchmark]
    public Solution Solve() => workload.Solve();

    [Benchmark]
    public SolveSummary Resolve() => solver.Solve(x, y, workload.Options);
}
