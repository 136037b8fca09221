using QepDsl.CompilerServices;

namespace QepDsl.Generators.Tests;

/// <summary>However a set is spelt, it has the user's boundary and gets the cheapest projection.</summary>
public class SetTests
{
    [Theory]
    [InlineData("y >= x - 2 && y <= (4 * x + 11) / 3")]
    [InlineData("All(n, i => 3 * y[i] <= b[i]) && All(n, i => -a[i] <= y[i] * c[i] * Math.Cos(i))")]
    [InlineData("Abs(y - 0.3 * x) <= 1")]
    [InlineData("Max(Abs(y)) <= r && Min(y) >= -x[0] && Math.Max(y[0], 2 * y[1]) <= 1")]
    [InlineData("y[0] <= 1 && y[1] >= -x[0] && 2 >= y[^1] && y[0] <= x[1] && !(y[2] > 3)")]
    [InlineData("All(n, i => y[i] + Sum(x) - x[i] <= 2 * n) && y >= -1 && y <= double.PositiveInfinity")]
    [InlineData("All(n, i => !firms[i].IsLarge || y[next[i]] <= x[i]) && (r > 1 ? y[1..] >= -1 : y <= 0) && y[..2] <= [1, r]")]
    [InlineData("All(n, i => All(firms[i].Links.Length, k => y[firms[i].Links[k]] <= x[i] * (k + 1)))")]
    [InlineData("y[0] is >= -1 and <= 2 && All(n, i => i switch { 0 => true, _ => y[i] <= x[0] })")]
    [InlineData("All(n, p => Dot(a, Vec.From(n, j => j == p ? y[j] : 0)) <= Sum(x))")]
    [InlineData("y[0] == x[0] && 2 * y[1..] == a[1..]")]
    public void Box(string set) => Check(set, SetShape.Box);

    [Theory]
    [InlineData("Norm(y + 0.01 * x) <= r")]
    [InlineData("SumOfSquares(y - 0.01 * a) <= r * r")]
    [InlineData("Dot(y, y) - 4 <= Sum(x)")]
    [InlineData("Math.Sqrt(Sum(n, i => Math.Pow(2 * y[i] - 0.01 * x[i], 2))) <= r")]
    [InlineData("r >= 3 * Math.Pow(Norm(0.01 * x - y), 2)")]
    public void Ball(string set) => Check(set, SetShape.Ball);

    [Theory]
    [InlineData("y >= -1 && y <= 4 && Sum(y) <= n + 0.2 * Sum(x)")]
    [InlineData("Dot(x, y) >= -1")]
    [InlineData("x[0] * (y[0] - y[1]) <= 1")]
    [InlineData("y >= 0 && Sum(n, i => a[i] * y[i]) == 1")]
    [InlineData("y[0] + 2 * y[1] <= 1")]
    [InlineData("Sum(y) <= 1 + Norm(x) / (1 + Norm(x)) && y >= -1 / Norm(x)")]
    public void Box_and_row(string set) => Check(set, SetShape.BoxAndRow);

    [Theory]
    [InlineData("m * y <= b + s * x && s * (2 * y) >= -a", ConstraintKind.Affine)]
    [InlineData("All(n - 1, i => y[i] <= y[i + 1] + 1) && Math.Abs(Sum(y)) <= 3", ConstraintKind.Affine)]
    [InlineData("All(n, i => Sum(n, j => m[i, j] * y[j]) <= 1) && All(n, i => All(i, j => y[i] - y[j] <= 1))", ConstraintKind.Affine)]
    [InlineData("All(n / 2, p => Sum(y[(2 * p)..(2 * p + 2)]) == 1) && y >= 0", ConstraintKind.Affine)]
    [InlineData("Sum(a * y * y) <= 3 && y[0] * y[0] + 0.4 * y[1] * y[1] + y[2] <= 1 && y * y <= 4", ConstraintKind.Squares)]
    [InlineData("SumOfSquares(m * y - 0.01 * x) <= 2", ConstraintKind.Squares)]
    [InlineData("Norm(y[1..]) <= y[0] + 1 && All(n / 2, p => r * Norm(y[(2 * p)..(2 * p + 2)]) <= x[p])", ConstraintKind.Norm)]
    [InlineData("Norm1(a * y) <= 1 && Math.Abs(y[0]) + 2 * Math.Abs(y[1] - 0.1) <= 1", ConstraintKind.Norm1)]
    [InlineData("Dot(y, m * y) <= 1 && y[0] * y[0] + y[0] * y[1] + y[1] * y[1] <= 3", ConstraintKind.Quadratic)]
    [InlineData("Sum(Exp(y * x)) <= 2 * n && Math.Sqrt(1 + y[0] * y[0]) <= 2 && Exp(s * y) <= 3", ConstraintKind.Smooth)]
    [InlineData("Norm(y) + Max(y) + Sum(Max(y, 0)) <= 3", ConstraintKind.Kinked)]
    public void General(string set, ConstraintKind kind) =>
        Assert.All(Check(set, SetShape.General).Families.Where(family => family.Kind != ConstraintKind.Bound), family => Assert.Equal(kind, family.Kind));

    [Theory]
    [InlineData("bool ok = y <= 3; for (int i = 0; i < n; i++) ok &= y[i] >= -a[i]; return ok;")]
    [InlineData("double stock = 0; bool ok = true; for (int i = 0; i < n; i++) { stock += y[i]; ok = ok && stock <= c[i]; } return ok;")]
    [InlineData("var box = y >= -1; if (r > 9) return box; if (n > 4) box = box && y <= x; return box && Within(y[0], 2); static bool Within(double t, double size) => t <= size && t >= -size;")]
    public void Statements(string body) => Samples.Check($"[ConstraintMap] bool K(Vec x, Vec y) {{ {body} }} [Operator] Vec F(Vec y) => y;");

    // At x = (1, 0) the point of either set nearest to (4, −4) is (1, −1). At the start, x is zero.
    [Theory]
    [InlineData("(1 + x[0]) * (y[0] - y[1]) <= 4")]
    [InlineData("Norm([(1 + x[0]) * (y[0] - y[1]), y[0] + y[1]]) <= 4")]
    public void Coefficients_that_move_are_followed_even_if_they_sum_to_zero(string set)
    {
        Solution solution = Generated.FromMembers($"""
            [FeasibleSet] bool C(Vec x) => x >= 0 && x <= 1;
            [ConstraintMap] bool K(Vec x, Vec y) => {set};
            [Operator] Vec F(Vec y) => y - [4, -4];
            """).Create(2).Solve();
        Assert.Equal(SolveStatus.Solved, solution.Status);
        Differences.AssertClose("y", [1, -1], solution.Y.ToArray(), 1e-7);
    }

    private static SetEvaluator Check(string set, SetShape shape)
    {
        Generated generated = Samples.Check($"[ConstraintMap] bool K(Vec x, Vec y) => {set}; [Operator] Vec F(Vec y) => y;");
        SetEvaluator evaluator = new Specification(generated.Create(5)).Evaluator.ConstraintMap!;
        Assert.Equal(shape, evaluator.Shape);
        return evaluator;
    }
}
