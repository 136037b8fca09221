namespace QepDsl.Generators.Tests.Diagnostics;

/// <summary>Mistakes that no choice of the data mends are reported, and others are not.</summary>
public class DataIndependenceTests
{
    private const string Budget = "y >= 0 && Sum(y) <= r";

    [Theory]
    [InlineData("true", "«QEP301:SumOfSquares(y - b)»")]
    [InlineData(Budget, "«QEP301:SumOfSquares(y - b)»")]
    [InlineData(Budget, "«QEP301:Dot(x, y)»")]
    [InlineData(Budget, "SumOfSquares(y - b) - SumOfSquares(x - b)")]
    [InlineData(Budget, "Dot(b, y) - Dot(a, x)")]
    [InlineData("y >= a", "Norm1(y) - Sum(x)")]
    [InlineData("Sum(y) == r", "Math.Pow(Sum(y) - 1, 2) + Dot(x, y - x)")]
    public void The_diagonal(string set, string formula) => Check(set, $"[Bifunction] double F(Vec x, Vec y) => {formula};");

    [Theory]
    [InlineData(Budget, "«QEP303:(100 - Sum(y) - a[p]) * y[p]»")]
    [InlineData(Budget, "(Sum(y) + a[p] - 100) * y[p]")]
    [InlineData(Budget, "a[p] * y[p] * y[p]")]
    [InlineData("y >= a", "Math.Pow(y[p], 3)")]
    [InlineData("Sum(y) == r", "-y[p] * y[p]")]
    public void Curvature(string set, string cost) => Check(set, $"[Cost] double Of(int p, Vec y) => {cost};");

    private static void Check(string set, string condition) =>
        Marked.CheckMembers($"{Samples.Data} [ConstraintMap] bool K(Vec x, Vec y) => {set}; {condition}");
}
