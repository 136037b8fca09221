using QepDsl.CompilerServices;

namespace QepDsl.Generators.Tests.Diagnostics;

/// <summary>The verdicts on random formulas, against the user's own method run on a grid with several values of the data.</summary>
public class SoundnessTests
{
    private const int Problems = 40, Steps = 200;

    private static readonly double[] Data = [-40, -1, 0, 0.5, 3];
    private static readonly string[] Leaves = ["t", "t", "t", "(1 - t)", "(t + 3)", "2.0", "a"];

    private static readonly string[] Forms =
    [
        "(# + #)", "(# - #)", "(# * #)", "(# / (1 + Math.Abs(#)))", "(-#)", "Math.Abs(#)", "Math.Max(#, #)", "Math.Min(#, #)", "Math.Pow(#, 2)", "Math.Pow(#, 3)",
        "Math.Sqrt(#)", "Math.Pow(#, 1.5)", "Math.Log(#)", "Math.Exp(#)", "(1 / #)", "Math.Tanh(#)", "Math.Cosh(#)", "Math.Sin(#)", "(a > 0 ? # : #)",
    ];

    private static readonly (double Low, double High)[] Ranges = [(-1, 2), (0, 1), (0.5, 3), (-2, -0.5)];

    [Fact]
    public void A_proof_and_a_refutation_hold_for_all_data()
    {
        Random random = new(1);
        string Formula(int depth) => depth == 0
            ? Leaves[random.Next(Leaves.Length)]
            : Forms[random.Next(Forms.Length)].Split('#').Aggregate((left, right) => left + Formula(random.Next(depth / 2, depth)) + right);
        string[] formulas = [.. Enumerable.Range(0, Problems).Select(k => Formula(2 + (k % 2)))];
        Generated generated = new([.. formulas.Select((formula, k) => FormattableString.Invariant($$"""
            {{Generated.Usings}}
            [QepProblem] partial class P{{k}}(double a)
            {
                [Dimension] const int N = 1;
                [ConstraintMap] bool K(Vec x, Vec y) => y >= {{Ranges[k / 2 % 4].Low}} && y <= {{Ranges[k / 2 % 4].High}};
                [Cost] double Cost(int i, Vec y) => Phi(y[0]);
                public double Phi(double t) => {{formula}} + 0 * a;
            }
            """))]);
        HashSet<string?> refuted = [.. Marked.Analyze(generated.Output).Where(found => found.Id == "QEP303").Select(found => found.Location.SourceTree?.FilePath)];

        int proofs = 0;
        for (int k = 0; k < Problems; k++)
        {
            IQepProblem[] problems = [.. Data.Select(a => generated.CreateNamed($"P{k}", a))];
            bool?[] bulges = [.. problems.Select(problem => Bulges(problem.GetType().GetMethod("Phi")!.CreateDelegate<Func<double, double>>(problem), Ranges[k / 2 % 4]))];
            bool isProved = problems[0].CreateEvaluator().Traits.HasFlag(FormulaTraits.ConvexInY);
            proofs += isProved ? 1 : 0;
            Assert.False(isProved && bulges.Contains(true), $"Wrongly proved on {Ranges[k / 2 % 4]}: {formulas[k]}");
            Assert.False(refuted.Contains($"File{k}.cs") && bulges.Contains(false), $"Wrongly refuted on {Ranges[k / 2 % 4]}: {formulas[k]}");
        }

        Assert.True(proofs >= Problems / 5 && refuted.Count >= Problems / 5, $"{proofs} proved, {refuted.Count} refuted");
    }

    // Null where the data leaves the formula undefined.
    private static bool? Bulges(Func<double, double> phi, (double Low, double High) range)
    {
        double[] values = [.. Enumerable.Range(0, Steps + 1).Select(k => phi(range.Low + ((range.High - range.Low) * k / Steps)))];
        if (!values.Any(double.IsFinite)) return null;
        return Enumerable.Range(1, Steps - 1).Any(k => Enumerable.Range(1, Math.Min(k, Steps - k))
            .Any(h => values[k] - ((values[k - h] + values[k + h]) / 2) > 1e-12 * (1 + Math.Abs(values[k - h]) + Math.Abs(values[k + h])) && double.IsFinite(values[k])));
    }
}
