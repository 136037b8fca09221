using QepDsl.CompilerServices;

namespace QepDsl.Generators.Tests;

/// <summary>Output follows the size of the source, and a source past the limits gets a diagnostic.</summary>
public class SizeTests
{
    [Fact]
    public void Output_does_not_grow_with_the_dimension()
    {
        int Lines(int n) => Generated.FromMembers($"[Dimension] const int N = {n};\n{Declarations.ByName["Cournot"]}").Code.Count(letter => letter == '\n');
        Assert.Equal(Lines(20), Lines(20_000_000));
    }

    [Theory]
    [InlineData("t = 0.5 * (Math.Sin(t) + Math.Cos(t));")]
    [InlineData("t = n > 1 ? 0.5 * (Math.Sin(t) + Math.Cos(t)) : t * t + t;")]
    [InlineData("if (t > 0) t = 0.5 * (Math.Sin(t) + Math.Cos(t)); else t = t * t + t;")]
    public void Repeated_lines_give_linear_output(string line)
    {
        Generated Chain(int lines) => Generated.FromMembers($"static double G(double t, int n) {{ {string.Concat(Enumerable.Repeat(line, lines))} return t; }} [Operator] Vec F(Vec y) => Vec.From(n, i => G(y[i], n));");
        Generated forty = Chain(40);
        Assert.InRange(Chain(80).Code.Length, forty.Code.Length, 2.2 * forty.Code.Length);

        Evaluator evaluator = new Specification(forty.Create(11)).Evaluator;
        Assert.All(Differences.Filled(11, result => evaluator.Apply([.. Enumerable.Repeat(0.3, 11)], result)), value => Assert.Equal(0.704812, value, 1e-6));
    }

    [Theory]
    [InlineData("[Operator] Vec F(Vec y) => y * Phi(y);")]
    [InlineData("[Bifunction] double F(Vec x, Vec y) => Phi(y) - Phi(x);")]
    [InlineData("[Cost] double F(int p, Vec y) => Phi(y);")]
    public void A_sum_of_2000_written_terms_gives_linear_output(string role)
    {
        Generated Sum(int terms) => Generated.FromMembers(
            $"static double Phi(Vec y) => {string.Join(" + ", Enumerable.Range(0, terms).Select(k => $"Math.Pow(y[{k % 5}] - 0.{k:D4}, 2)"))}; {role}");
        Generated whole = Sum(2000);
        Assert.InRange(whole.Code.Length, 0, 4.4 * Sum(500).Code.Length);
        new Specification(whole.Create(5)).Check();
    }

    [Fact]
    public void Helpers_that_double_at_each_level_are_refused()
    {
        string helpers = string.Concat(Enumerable.Range(0, 40).Select(k => $"static double H{k}(double t) => H{k + 1}(t + 1) * H{k + 1}(t * t);"));
        AssertTooLarge($"{helpers} static double H40(double t) => t; [Operator] Vec F(Vec y) => y * H0(y[0]);");
    }

    [Fact]
    public void Deeply_nested_sums_are_refused() => AssertTooLarge(
        $"[Operator] Vec F(Vec y) => y * {Enumerable.Range(0, 9).Aggregate("y[i0]", (inner, k) => $"Sum(n, (int i{k}) => {inner})")};");

    [Fact]
    public void A_chain_past_the_depth_limit_is_refused() => AssertTooLarge(
        $"static double G(double t) {{ {string.Concat(Enumerable.Repeat("t = Math.Sin(t) + 1;", 20))} return t; }}"
        + $"[Operator] Vec F(Vec y) {{ double t = y[0]; {string.Concat(Enumerable.Repeat("t = G(t);", 800))} return t * y; }}");

    [Theory]
    [InlineData("[Payoff] double Of(int p, Vec y) => y[p] * (100 - Sum(y)) - Sum(n, j => j == p ? 0 : a[j] * y[j]) * y[p];")]
    [InlineData("[Cost] double Of(int p, Vec y) => y[p] * Sum(n, j => y[j] / firms[j].Cost) / Sum(n, j => 1 / firms[j].Cost) + Math.Abs(y[p] - Sum(y) / n);")]
    [InlineData("[Cost] double Of(int p, Vec y) => y[p] * Sum(n, j => Math.Pow(y[j] - Sum(y) / n, 2)) + y[p] * (s * y)[p] + Dot(y, s * y);")]
    [InlineData("[Cost] double Of(int p, Vec y) { double others = 0; for (int j = 0; j < n; j++) if (j != p) others += y[j] * a[p]; return y[p] * others; }")]
    [InlineData("[Operator] Vec F(Vec y) => Vec.From(n, i => y[i] * Sum(n, j => s[i, j] * y[j]) + Sum(n, j => y[j] - y[i]));")]
    public void An_aggregative_operator_has_no_loop_within_a_loop(string role)
    {
        string apply = Samples.Check(role).Method("Apply");
        IEnumerable<string> scalarLoops = apply.Split('\n').Where(line => line.Contains("for (", StringComparison.Ordinal) && line.EndsWith("++)", StringComparison.Ordinal));
        Assert.Single(scalarLoops.Select(line => line.IndexOf('f', StringComparison.Ordinal)).Distinct());
    }

    private static void AssertTooLarge(string members) => Assert.Equal("QEP109", Assert.Single(Generated.FromMembers(members).Diagnostics).Id);
}
