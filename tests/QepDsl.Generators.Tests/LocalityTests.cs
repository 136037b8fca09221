using QepDsl.CompilerServices;

namespace QepDsl.Generators.Tests;

/// <summary>Which vectors can be computed part by part. That the parts are right is checked for every sample.</summary>
public class LocalityTests
{
    [Theory]
    [InlineData("a * y + Exp(y) - r * y[0]", true)]
    [InlineData("Vec.From(n, i => y[i] - (i > 1 ? y[i - 2] : 0) - (i < n - 1 ? y[i + 1] : 0))", true)]
    [InlineData("Vec.From(n, i => Math.Tan(y[next[i]]) + Sum(firms[i].Links.Length, k => y[firms[i].Links[k]]))", true)]
    [InlineData("y + Sum(y)", false)]
    [InlineData("s * y", false)]
    [InlineData("Vec.From(n, i => Sum(i, j => y[j] * Math.Sin(y[i] * y[j] * Sum(y))))", false)]
    public void Operator(string formula, bool isLocal) =>
        Assert.Equal(isLocal, Evaluate($"[Operator] Vec F(Vec y) => {formula};").HasLocalOperator);

    [Theory]
    [InlineData("Abs(y - 0.1 * x * x) <= a", true)]
    [InlineData("y >= -1 && All(n - 1, i => y[i] <= x[i])", true)]
    [InlineData("y <= x[0]", false)]
    [InlineData("y <= Sum(x)", false)]
    [InlineData("All(n - 1, i => y[i] <= x[i + 1])", false)]
    [InlineData("y <= x && Sum(y) <= 1", false)]
    public void Bounds(string set, bool isLocal) => Assert.Equal(
        isLocal, Evaluate($"[ConstraintMap] bool K(Vec x, Vec y) => {set}; [Operator] Vec F(Vec y) => y;").ConstraintMap!.HasLocalBounds);

    private static Evaluator Evaluate(string members) => Samples.Check(members).Create(9).CreateEvaluator();
}
