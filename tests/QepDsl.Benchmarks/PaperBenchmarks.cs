using BenchmarkDotNet.Attributes;
using PaperExamples;

namespace QepDsl.Benchmarks;

/// <summary>The last row of each of the paper's tables, by the paper's algorithm and by the default method.</summary>
public class PaperBenchmarks
{
    private Trial trial = null!;
    private SolveOptions automatic = null!;

    public static IEnumerable<string> Names => Experiments.All.Select(experiment => experiment.Title);

    [ParamsSource(nameof(Names))]
    public string Example { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        trial = Experiments.All.Single(experiment => experiment.Title == Example).Trials[^1];
        automatic = trial.Options with { Method = SolveMethod.Automatic };
    }

    [Benchmark]
    public Solution AsInThePaper() => trial.Solve();

    [Benchmark]
    public Solution DefaultMethod() => trial.Problem.Solve(automatic);
}
