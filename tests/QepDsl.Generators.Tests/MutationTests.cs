using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace QepDsl.Generators.Tests;

/// <summary>Half-typed and mistyped declarations give working code or a diagnostic, and never a failure of the generator's own.</summary>
public class MutationTests
{
    private const string Busy = """
        [Players] int[] Sizes => [1, n - 1];
        [FeasibleDimension] int M => n;
        [Distance] double D(Vec x, Vec y) => Sum(n, i => a[i] * (x[i] - y[i]) * (x[i] - y[i]));
        [ConstraintMap] bool K(Vec x, Vec y) => All(n, i => firms[i].IsLarge ? y[i] <= x[i] : y[i] >= -c[i]) && Norm(m * y) <= r;
        [Cost] double Of(int p, Vec y)
        {
            var (t, k) = (y[0], 0);
            var f = new double[n];
            for (int i = 0; i < n; i++) { if (i == p) continue; t += firms[i].Of(y[k]); f[i] = y[next[i]]; k++; }
            foreach (var firm in firms) t -= firm.Cost * y[^1];
            return p switch { 0 => t + Max(f), _ => Math.Max(t, Sum(y[1..])) };
        }
        """;

    private static readonly string[] Replacements = ["y", "x", "n", "0", "1.5", "-", "*", "/", "<", "==", "||", "null", "this", "true", "default", "[]", "Sum(y)", "y[0]", "i", "=", "++", "a", "m", "return", "int"];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("QEP_SEEDS"), out int count) ? count : 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_generator_survives(int seed)
    {
        Random random = new(seed);
        string[] originals = [.. Declarations.ByName.Values, Busy, Busy, Busy];
        string original = originals[seed % originals.Length];
        for (int round = 0; round < 25; round++)
        {
            string members = Mutated(original, random);
            Generated generated = Generated.FromMembers(original == Busy ? Samples.Data + members : members);
            Assert.Null(generated.Driver.GetRunResult().Results[0].Exception);
            Assert.True(generated.Diagnostics.All(found => found.Id != "QEP199"), $"{members}\n{string.Join("\n", generated.Diagnostics)}");
            if (generated.Input.GetDiagnostics().Any(IsError)) continue;
            Diagnostic? broken = generated.Output.GetDiagnostics().FirstOrDefault(IsError);
            Assert.True(broken is null, $"{members}\n{broken}");
        }

        static bool IsError(Diagnostic found) => found.Severity == DiagnosticSeverity.Error;
    }

    private static string Mutated(string source, Random random)
    {
        SyntaxToken[] tokens = [.. SyntaxFactory.ParseTokens(source)];
        SyntaxToken token = tokens[random.Next(tokens.Length)];
        SyntaxToken[] alike = Array.FindAll(tokens, other => other.RawKind == token.RawKind);
        (string before, string after) = (source[..token.SpanStart], source[token.Span.End..]);
        return random.Next(6) switch
        {
            0 => before,
            1 => before + after,
            2 or 3 => before + alike[random.Next(alike.Length)].Text + after,
            _ => $"{before} {Replacements[random.Next(Replacements.Length)]} {after}",
        };
    }
}
