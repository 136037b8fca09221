using BenchmarkDotNet.Attributes;
using Microsoft.CodeAnalysis;
using QepDsl.Benchmarks.Tables;

namespace QepDsl.Benchmarks;

public class GeneratorBenchmarks
{
    [Params(1, 10, 100)]
    public int Problems { get; set; }

    [Benchmark]
    public GeneratorDriver Generate() => GeneratorTable.Generate(GeneratorTable.Project(Problems));
}
