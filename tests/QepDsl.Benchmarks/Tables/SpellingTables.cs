using QepDsl.Benchmarks.Problems;

namespace QepDsl.Benchmarks.Tables;

/// <summary>One problem declared in several ways.</summary>
internal static class SpellingTables
{
    public static void Print()
    {
        Print("chain-10000", ("vectors and `y * y * y`", "chain-10000"), ("`All`, indices and `Math.Pow`", "indexed-chain-10000"));
        Print(
            "ball-5",
            ("size and numbers constant", "ball-5"),
            ("size constant, numbers as data", "ball-of-fixed-size-5"),
            ("both as data", "ball-of-any-size-5"));
    }

    private static void Print(string problem, params (string Spelling, string Name)[] rows)
    {
        Timing.Header($"Spelling of `{problem}`", "Solve", "F");
        foreach ((string spelling, string name) in rows)
        {
            Workload workload = Workload.Named(name);
            double solve = Timing.Least(() => workload.Solve()), apply = BaselineTable.OperatorTime(workload, workload.Solve().Y);
            Timing.Row(spelling, Timing.Text(solve), Timing.Text(apply));
        }
    }
}
