using QepDsl.CompilerServices;
using static QepDsl.Generators.Tests.Harness.Differences;

namespace QepDsl.Generators.Tests;

/// <summary>Which problems get straight code. That it is right is checked for every sample, by <see cref="Samples.Check"/>.</summary>
public class UnrollingTests
{
    [Theory]
    [InlineData("[Operator] Vec F(Vec y) => (Math.Exp(-SumOfSquares(y)) + 0.1) * (m * y + a);")]
    [InlineData("[Operator] Vec F(Vec y) => (y * y) * m + r * Max(y) + Vec.From(n, i => Sum(i, j => m[i, j] * y[j]));")]
    [InlineData("[Payoff] double Of(int p, Vec y) => y[p] * (100 - Sum(y) - a[p]);")]
    public void A_small_problem_of_constants_has_no_loop_and_reads_no_data(string role)
    {
        string apply = Samples.CheckUnrolled(role).Method("Apply");
        Assert.DoesNotContain("for (", apply, StringComparison.Ordinal);
        Assert.DoesNotContain("data.", apply, StringComparison.Ordinal);
    }

    [Fact]
    public void A_literal_vector_can_fix_the_size()
    {
        Generated generated = Generated.FromMembers(
            "static readonly Vec p = [1, 2, 3]; [Dimension] int N => p.Length; [Operator] Vec F(Vec y) => y * Sum(y) - p * Size;");
        Assert.DoesNotContain("for (", generated.Method("Apply"), StringComparison.Ordinal);
        Assert.Equal([4, 8, 12], Apply(generated.Create(2), [1, 2, 3]));
    }

    [Fact]
    public void Deep_nests_of_short_loops_stay_loops()
    {
        string role = "[Operator] Vec F(Vec y) => Vec.From(n, i => Sum(n, j => Sum(n, k => Sum(n, l => Math.Sin(y[i] * y[j] + y[k] / y[l])))) / 99);";
        Assert.Contains("for (", Samples.CheckUnrolled(role).Method("Apply"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_read_only_field_that_a_deserializer_sets_is_not_taken_for_a_constant()
    {
        IQepProblem problem = Generated.FromMembers(
            "public readonly Vec p = [1, 2]; [Dimension] int N => p.Length; [Operator] Vec F(Vec y) => y - p * Size;").Create(1);
        problem.GetType().GetField("p")!.SetValue(problem, Vec.Create([5, 6, 7]));
        Assert.Equal([-5, -6, -7], Apply(problem, [0, 0, 0]));
    }

    private static double[] Apply(IQepProblem problem, double[] y)
    {
        Evaluator evaluator = new Specification(problem).Evaluator;
        return Filled(y.Length, result => evaluator.Apply(y, result));
    }
}
