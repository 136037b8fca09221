namespace QepDsl.Generators.Tests.Diagnostics;

/// <summary>The three verdicts on an equilibrium condition. Dimension 0 stands for data.</summary>
public class CurvatureTests
{
    private const string Data = """
        public double r = 1; public Vec a = [1, 2]; public Mat m = new(new double[2, 2]);
        static readonly Mat Definite = new(new double[,] { { 2, 1 }, { 1, 2 } }), Indefinite = new double[,] { { 1, 2 }, { 2, 1 } };
        """;

    [Theory]
    [InlineData(0, "true", "SumOfSquares(m * y - a) + Norm(y) + Norm1(y) + Max(y) + Dot(a, y)")]
    [InlineData(0, "true", "Math.Log(Sum(Exp(y))) + Math.Sqrt(1 + SumOfSquares(y)) + Math.Exp(Norm(y)) + Sum(Pow(Max(y, 0), 2))")]
    [InlineData(0, "true", "Sum(Pow(Abs(y), 1.5)) - Sum(Log(y)) - Sum(Sqrt(y)) + Sum(y * Log(y)) + r * r * SumOfSquares(y)")]
    [InlineData(0, "y >= 0", "Sum(y * y * y) + Sum(1 / (1 + y))")]
    [InlineData(2, "true", "y[0] * y[0] + y[0] * y[1] + y[1] * y[1] + Math.Exp(y[0]) + r * y[1]")]
    [InlineData(2, "true", "y[0] * y[0] - 2 * y[0] * y[1] + y[1] * y[1]")]
    [InlineData(2, "true", "Dot(y, Definite * y)")]
    public void Proved(int dimension, string set, string formula) => Assert.True(IsProved(dimension, set, Potential(formula)));

    [Theory]
    [InlineData(0, "true", "r * SumOfSquares(y)")]
    [InlineData(2, "true", "Dot(y, m * y)")]
    [InlineData(0, "y >= r", "Sum(y * y * y)")]
    [InlineData(0, "y >= 0 && y <= r", "y[0] * y[1]")]
    [InlineData(0, "true", "(n - 100) * SumOfSquares(y)")]
    [InlineData(0, "true", "n > 100 ? SumOfSquares(y) : -SumOfSquares(y)")]
    [InlineData(0, "true", "r > 1e9 ? SumOfSquares(y) : -SumOfSquares(y)")]
    [InlineData(0, "true", "Math.Max(r - 1e9, 0) * SumOfSquares(y) - SumOfSquares(y)")]
    [InlineData(2, "y[0] == y[1]", "y[0] * y[1]")]
    [InlineData(2, "y[0] <= y[1] && y[1] <= y[0]", "y[0] * y[1]")]
    [InlineData(2, "y[0] >= 1 && y[0] <= 1", "y[1] * y[1] - y[0] * y[0]")]
    [InlineData(2, "Norm(y) <= 0", "-SumOfSquares(y)")]
    [InlineData(2, "y[0] >= y[1] * y[1]", "y[0] * y[0] * y[0]")]
    [InlineData(2, "y >= 0", "-Math.Pow(y[0], 0.4) * Math.Pow(y[1], 0.6)")]
    [InlineData(2, "y[1] >= 0.1", "y[0] * y[0] / y[1]")]
    [InlineData(1, "true", "Math.Abs(y[0]) <= 1 ? y[0] * y[0] / 2 : Math.Abs(y[0]) - 0.5")]
    [InlineData(1, "true", "(1e9 + y[0]) * (1e9 + y[0]) - y[0] * y[0] + Math.Sin(y[0]) * Math.Sin(y[0]) + Math.Cos(y[0]) * Math.Cos(y[0])")]
    public void Unknown(int dimension, string set, string formula) => Assert.False(IsProved(dimension, set, Potential(formula)));

    [Theory]
    [InlineData(1, "y >= -1 && y <= 2", "«QEP303:-y[i] * y[i]»")]
    [InlineData(0, "y >= -1 && y <= 2", "r * y[i] + «QEP303:-Math.Pow(y[i] - r, 2)»")]
    [InlineData(0, "y >= 1", "«QEP303:-SumOfSquares(y)»")]
    [InlineData(0, "y >= 1", "3 * y[i] + «QEP303:Math.Sqrt(y[i])»")]
    [InlineData(0, "y >= 1", "Sum(«QEP303:Log(y)» + y)")]
    [InlineData(0, "y >= 0 && Sum(y) <= 1", "Sum(n, j => y[j] - «QEP303:y[j] * y[j]»)")]
    [InlineData(1, "y >= -0.1 && y <= 5", "«QEP303:y[0] * y[0] * y[0]»")]
    [InlineData(1, "true", "Math.Pow(y[0], 4) - «QEP303:y[0] * y[0]»")]
    [InlineData(1, "true", "«QEP303:-Math.Abs(y[0])»")]
    [InlineData(1, "true", "«QEP303:-1e-10 * y[0] * y[0]»")]
    [InlineData(1, "y >= 1e4 && y <= 2e4", "«QEP303:Math.Log(y[0])»")]
    [InlineData(2, "y >= 0", "i == 0 ? y[0] * y[0] : y[0] - «QEP303:Math.Exp(y[1])»")]
    [InlineData(2, "y >= 0", "«QEP303:(100 - Sum(y) - a[i]) * y[i]»")]
    [InlineData(1, "true", "«QEP303:Math.Pow(y[0] * y[0] - 1, 1.5) * -1»")]
    public void A_refuted_cost(int dimension, string set, string cost) => Assert.False(IsProved(dimension, set, $"[Cost] double Cost(int i, Vec y) => {cost};"));

    [Theory]
    [InlineData(2, "true", "«QEP302:Dot(y, Indefinite * y)» - Dot(x, Indefinite * x)")]
    [InlineData(0, "true", "SumOfSquares(x) - «QEP302:SumOfSquares(y)»")]
    [InlineData(0, "y >= 0 && Sum(y) == 1", "SumOfSquares(x) - «QEP302:SumOfSquares(y)»")]
    [InlineData(2, "true", "«QEP302:y[0] * y[1]» - x[0] * x[1] + Dot(a, y - x)")]
    [InlineData(2, "true", "y[0] * y[0] + «QEP302:2.0001 * y[0] * y[1]» + y[1] * y[1] - (x[0] * x[0] + 2.0001 * x[0] * x[1] + x[1] * x[1])")]
    [InlineData(1, "y >= -1 && y <= 1", "«QEP302:x[0] * (y[0] * y[0] - x[0] * x[0])»")]
    public void A_refuted_bifunction(int dimension, string set, string formula) =>
        Assert.False(IsProved(dimension, set, $"[Bifunction] double F(Vec x, Vec y) => {formula};"));

    [Theory]
    [InlineData(0, "[Payoff] double Profit(int i, Vec y) => (100 - Sum(y) - a[i]) * y[i];")]
    [InlineData(0, "[Cost] double Cost(int i, Vec y) => y[i] * y[i] + y[i] * Sum(y) * 3;")]
    [InlineData(2, "[Cost] double Cost(int i, Vec y) => i == 0 ? y[0] * y[0] - 5 * y[0] * y[1] - y[1] * y[1] : y[1] * y[1] * y[0];")]
    [InlineData(3, "[Players] int[] Sizes => [2, 1]; [Cost] double Cost(int i, Vec y) => y[0] * y[0] + y[0] * y[1] + y[1] * y[1] + 9 * y[0] * y[2];")]
    public void Only_a_players_own_variables_count(int dimension, string game) => Assert.True(IsProved(dimension, "y >= 0", game));

    [Theory]
    [InlineData(0, "[Payoff] double Profit(int i, Vec y) => a[i] * y[i] + «QEP303:y[i] * y[i]»;")]
    [InlineData(3, "[Players] static readonly int[] Sizes = [2, 1]; [Cost] double Cost(int i, Vec y) => «QEP303:y[0] * y[1]» + y[2] * y[2];")]
    [InlineData(0, "[Cost] double Cost(int i, Vec y) { double scale = «QEP303:Math.Sqrt(y[i])»; return y[i] + scale; }")]
    [InlineData(0, "[Cost] double Cost(int i, Vec y) => Making(y[i]) - y[i]; static double Making(double q) => 2 * q + «QEP303:Math.Log(1 + q)»;")]
    [InlineData(0, "readonly double slope = -2; [Cost] double Cost(int i, Vec y) => «QEP303:slope * y[i] * y[i]»;")]
    [InlineData(2, "static readonly double[] W = [1, -1]; [Cost] double Cost(int i, Vec y) => «QEP303:W[i] * y[i] * y[i]»;")]
    public void The_smallest_expression_is_blamed(int dimension, string game) => Assert.False(IsProved(dimension, "y >= 0", game));

    [Theory]
    [InlineData("double w = 1; public void Set(double value) => w = value;", "w")]
    [InlineData("readonly double w = 1; public P(double value) : this(2) => w = value;", "w")]
    [InlineData("readonly double w = 1; public double W { init => (w, _) = (value, 0); }", "w")]
    [InlineData("public double W { get; init; } = 1;", "W")]
    [InlineData("public virtual double W { get; } = 1;", "W")]
    [InlineData("public static readonly double[] W = [1, 1];", "W[i]")]
    [InlineData("static readonly double[] W = [1, 1]; public void Flip() => W[0] *= -1;", "W[i]")]
    [InlineData("static readonly double[] W = [1, 1]; public double[] Leak => W;", "W[i]")]
    public void Data_that_can_change_settles_nothing(string member, string weight) =>
        Assert.All(["", "-"], sign => Assert.False(IsProved(2, "true", $"{member} [Cost] double Cost(int i, Vec y) => {sign}{weight} * y[i] * y[i];")));

    [Theory]
    [InlineData("true", "«QEP301:SumOfSquares(y) - Sum(x)»")]
    [InlineData("y >= r", "«QEP301:Dot(a, y - x) + 1»")]
    [InlineData("true", "Dot(m * x + a, y - x) + Sum(Exp(y) - Exp(x)) + (y[0] + x[0]) * (y[0] - x[0]) + 0.1 * y[1] + 0.2 * y[1] - 0.3 * x[1]")]
    [InlineData("true", "Sum(y) - r * Sum(x)")]
    [InlineData("Sum(y) == 1", "Sum(y) - 1")]
    [InlineData("y >= 0", "Norm1(y) - Sum(x)")]
    public void The_diagonal(string set, string formula) => IsProved(0, set, $"[Bifunction] double F(Vec x, Vec y) => {formula};");

    [Theory]
    [InlineData("[Operator] Vec «QEP309:F»(Vec y) => a - y;")]
    [InlineData("[Bifunction] double «QEP309:F»(Vec x, Vec y) => x[0] * (y[1] - x[1]) + y[0] * (y[0] - x[0]);")]
    [InlineData("[Operator] Vec F(Vec y) => [y[1], -y[0]]; // No QEP309.")]
    [InlineData("[Operator] Vec F(Vec y) => m * y - y; // No QEP309.")]
    public void Monotonicity(string condition) => Marked.CheckMembers(2, $"{Data} {condition}");

    [Theory]
    [InlineData(2, "true", "«QEP312:Math.Pow(x[0] - y[0], 2)»")]
    [InlineData(0, "true", "«QEP312:Math.Pow(Sum(x - y), 2)»")]
    [InlineData(0, "x >= 0", "«QEP312:-SumOfSquares(x - y)»")]
    [InlineData(0, "x >= 0", "«QEP311:Norm(x - y)»")]
    [InlineData(2, "x[1] == 0", "Math.Pow(x[0] - y[0], 2)")]
    [InlineData(2, "true", "Math.Pow(x[0] - y[0], 2) + 1e-9 * Math.Pow(x[1] - y[1], 2)")]
    [InlineData(2, "true", "Dot(x - y, Definite * (x - y))")]
    [InlineData(0, "true", "Sum(a * (x - y) * (x - y))")]
    public void A_distance(int dimension, string set, string formula) => Marked.CheckMembers(
        dimension, $"{Data} [FeasibleSet] bool C(Vec x) => {set}; [Distance] double D(Vec x, Vec y) => {formula}; [Operator] Vec F(Vec y) => y;");

    private static string Potential(string formula) => $"double Phi(Vec y) => {formula}; [Bifunction] double F(Vec x, Vec y) => Phi(y) - Phi(x);";

    // Checks the marked diagnostics too.
    private static bool IsProved(int dimension, string set, string condition)
    {
        string size = dimension == 0 ? "" : $"[Dimension] const int N = {dimension};";
        string source = Generated.Problem($"{size} {Data} [ConstraintMap] bool K(Vec x, Vec y) => {set}; {condition}");
        Marked.Check(source, out Generated generated);
        return generated.Code.Contains("ConvexInY", StringComparison.Ordinal);
    }
}
