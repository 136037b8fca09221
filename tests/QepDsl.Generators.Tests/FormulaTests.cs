namespace QepDsl.Generators.Tests;

/// <summary>Each construct of the language gives the user's own values, and derivatives that match differences.</summary>
public class FormulaTests
{
    [Theory]
    [InlineData("a * y + 0.1 * y * y * y - b")]
    [InlineData("(Math.Exp(-SumOfSquares(y)) + 0.1) * (m * y + b)")]
    [InlineData("s * y - 1")]
    [InlineData("y * m + m.Transpose() * (y * y) + c")]
    [InlineData("Exp(y) + Log(y) - Sqrt(y) * Sin(y) / (2 + Cos(y)) + Pow(y, 3) + Pow(y, -1.5) + Pow(y, a) + Pow(a, y)")]
    [InlineData("Max(y, 0.8) + Min(y, b) + Abs(y - 1) + Max(0.5, -y)")]
    [InlineData("y / Norm(y) + Norm1(y - 1) + Max(y) - Min(y) + Dot(a, y)")]
    [InlineData("Vec.From(N, i => a[i] * y[i] + 0.1 * Math.Pow(y[i], 3) + 0.5 * ((i < N - 1 ? y[i + 1] : 0) - (i > 0 ? y[i - 1] : 0)) - b[i])")]
    [InlineData("Vec.From(n, i => 2 * y[i] - (i == 0 ? 0 : y[i - 1]) - (i + 1 == n ? 0 : y[i + 1]) + (i >= 2 ? c[i - 2] * y[i - 2] : i))")]
    [InlineData("Vec.From(n, i => y[(i + 1) % n] * y[next[i]] + y[^1] + y[n - 1 - i] + y[i / 2] + 1 / 2 + i / 2)")]
    [InlineData("Vec.From(n, i => Sum(n, j => m[i, j] * y[j]) + Sum(n, j => y[j] * s[j, i]) + Sum(i, j => y[j] * y[i]))")]
    [InlineData("Vec.From(n, i => Sum(n, j => j == i ? 0 : y[j] * a[i]) + Sum(n, j => Math.Exp(y[i] - y[j])))")]
    [InlineData("Vec.From(n, i => firms[i].IsLarge ? firms[i].Of(y[i]) : Sum(firms[i].Links.Length, k => y[firms[i].Links[k]]))")]
    [InlineData("Vec.From(n, i => i < n / 2 ? y[i] * y[i] : y[i] > 0.9 && i != 4 ? Math.Sqrt(y[i] - 0.9 + 0.1) : i * y[i])")]
    [InlineData("Vec.From(n, i => i switch { 0 => y[1], 1 or 2 => y[i] * y[0], > 6 when r > 1 => y[i - 7], _ => Math.Log(y[i]) })")]
    [InlineData("[y[0] * y[1], .. 2 * y[1..^1], Sum(y[..2])]")]
    [InlineData("Vec.From(n, i => Math.Tan(y[i] / 2) + Math.Tanh(y[i]) + Math.Sinh(y[i]) * Math.Cosh(y[i]) + Math.Atan(y[i]) + Math.Asin(y[i] / 2) - Math.Acos(y[i] / 3))")]
    [InlineData("Vec.From(n, i => Math.Cbrt(y[i]) + Math.Log10(y[i]) + Math.Log2(y[i]) + Math.Log(y[i], 3) + Math.Atan2(y[i], y[0] + 1) + Math.Asinh(y[i]) + Math.Acosh(1 + y[i]) + Math.Atanh(y[i] / 2))")]
    [InlineData("Vec.From(n, i => Math.Clamp(y[i], 0.5, 1.1) + Math.Sign(y[i] - 1) * y[i] + Math.Floor(3 * y[i]) + y[i] % 0.7 + double.Hypot(y[i], y[0]) + (y[i] > 1 ? 1 : 0) + double.Exp(y[i]))")]
    [InlineData("r > 1 ? (y >= 0.25 ? y * y : -y) : m * y")]
    public void Operator(string formula) => Samples.Check($"[Operator] Vec F(Vec y) => {formula};", hasExactDiagonal: true);

    [Theory]
    [InlineData("m * (s * y) + m * (y * Sum(y))")]
    [InlineData("s.Transpose() * Pow(s * y + 4, 2)")]
    [InlineData("Vec.From(n, p => Sum(n, l => m[l, p] * Math.Pow(Sum(n, q => s[l, q] * y[q]), 2)))")]
    [InlineData("Vec.From(n, i => Vec.From(n, k => Sum(n, j => Math.Sin(y[j] * k)))[next[i]])")]
    [InlineData("y * Sum(Vec.Create([.. (y * y)[1..], Sum(n, i => y[(i + 1) % n])]))")]
    [InlineData("Sum(m * (y - y + a)) > 1 ? c * y : y")]
    public void Operator_with_stored_vectors(string formula) => Samples.Check($"[Operator] Vec F(Vec y) => {formula};");

    [Theory]
    [InlineData("SumOfSquares(y) - SumOfSquares(x) - 2 * Sum(y - x)")]
    [InlineData("x[0] * (y[1] - x[1]) + y[0] * (y[0] - x[0])")]
    [InlineData("Dot(m * x + s * y + b, y - x)")]
    [InlineData("Math.Pow(Sum(y), 2) - Math.Pow(Sum(x), 2) + Math.Exp(Sum(y) / n - 0.5) - Math.Exp(Sum(x) / n - 0.5)")]
    [InlineData("Dot(m * x + b, y - x) + 0.8 * (Norm1(y - 1) - Norm1(x - 1))")]
    [InlineData("Norm(y - a) - Norm(x - a) + Max(y) - Max(x) - Min(y) + Min(x)")]
    [InlineData("Max(3, k => Dot(y, m * y) * k - Dot(a, y) * k * k) - Max(3, k => Dot(x, m * x) * k - Dot(a, x) * k * k)")]
    [InlineData("Sum(n - 1, i => Math.Abs(y[i + 1] - y[i]) - Math.Abs(x[i + 1] - x[i]))")]
    [InlineData("Sum(n, i => Math.Max(Math.Abs(y[i] - 1), 0.3 * x[i]) - Math.Min(y[i], 1) + Math.Sqrt(y[i] * y[i] + a[i] * y[0] * y[0]))")]
    [InlineData("Sum(n, i => Max(i + 1, j => y[j] * a[j]) + Norm(y[..(i + 1)]) + Math.Pow(Math.Max(y[i] - 1, 0), 2) + Math.Pow(Math.Abs(y[i] - 1), 2.5))")]
    [InlineData("Math.Log(Sum(Exp(s * y))) + Math.Pow(Norm(y - x), 2) + Sum(y * Log(y / x))")]
    [InlineData("Sum(n, i => y[i] > 1 ? y[i] - 1 : 0) + Sum(n, i => y[i] < 0.7 ? 0.7 - y[i] : y[i] - 0.7) + (y[0] > y[1] ? y[0] : y[1])")]
    [InlineData("Sum(n, i => Math.Pow(y[i] - Sum(y) / n, 2)) + Sum(n, i => i > 100 ? Math.Sqrt(y[0] - 5) : y[i])")]
    [InlineData("Dot(a, m * (y - y[0]))")]
    [InlineData("Sum(n, i => y[i] <= x[i] ? x[0] * y[i] : y[i] * y[i] * y[0] + Math.Sqrt(y[i] - x[i])) + (Sum(y) / n > 0.8 ? Math.Pow(Sum(y) / n, 2) : 0.64)")]
    public void Bifunction(string formula) => Samples.Check($"[Bifunction] double F(Vec x, Vec y) => {formula};");

    [Theory]
    [InlineData("(100 - Sum(y) - a[p]) * y[p]")]
    [InlineData("0.5 * a[p] * y[p] * y[p] + 2.0 / n * y[p] * Sum(y) - b[p] * y[p]")]
    [InlineData("y[p] / Sum(y) * (1 - Sum(y))")]
    [InlineData("y[p] * Sum(n, j => j == p ? 0 : y[j]) + firms[p].Of(y[p])")]
    [InlineData("(y[p] - b[p]) * ((2 + Sum(n, j => y[j] / firms[j].Cost)) / Sum(n, j => 1 / firms[j].Cost) - y[p]) / (2 * firms[p].Cost)")]
    [InlineData("p switch { 0 => Math.Pow(y[0] - 2, 2) * Math.Pow(y[1] - 4, 4), 1 => y[1] * y[1] * y[0], _ => y[p] * y[p - 1] }")]
    [InlineData("y[p] * (m * y)[p] + Dot(y, s * y) + Sum(n, j => m[p, j] * y[j] * y[j])")]
    [InlineData("Math.Pow(y[p] - Sum(y) / n, 2) + Sum(n, j => Math.Pow(y[j] - Sum(y) / n, 2)) + y[next[p]] * y[p]")]
    [InlineData("Sum(n - 1, j => Math.Pow(y[j + 1] - y[j], 2)) + Math.Exp(y[p]) / Sum(Exp(y))")]
    [InlineData("Math.Abs(y[p] - Sum(y) / n) + Math.Max(y[p], y[0] + 0.1) + Norm(y) + Max(y) + Norm1(y - 1)")]
    public void Game(string formula)
    {
        Samples.Check($"[Payoff] double Of(int p, Vec y) => {formula};");
        Samples.Check($"[Players] int[] Sizes => [1, n - 2, 1]; [Cost] double Of(int p, Vec y) => {formula};");
    }

    [Theory]
    [InlineData("Sum(3, j => (Sum(n, i => y[3 * i + j]) - c[j]) * y[3 * p + j])")]
    [InlineData("Sum(Width, j => Math.Pow(Sum(n, i => y[At(i, j)]), 1.5) * y[At(p, j)]) + SumOfSquares(y[(p * Width)..((p + 1) * Width)])")]
    [InlineData("Math.Pow(Sum(Width, j => Math.Pow(a[j] * c[p], 1 / r) * Math.Pow(y[At(p, j)], 0.4)), 1.5) + Norm(y[(3 * p)..(3 * p + 3)] - [1, 2, r])")]
    public void Game_with_blocks(string formula) => Samples.Check($$"""
        public int Width = 3;
        int At(int i, int j) => i * Width + j;
        [Dimension] int N => n * Width;
        [Players] int[] Sizes => Enumerable.Repeat(Width, n).ToArray();
        [Cost] double Of(int p, Vec y) => {{formula}};
        """);

    [Theory]
    [InlineData("double t = 0; for (int i = 0; i < n; i++) t += a[i] * y[i] * y[i]; return t;")]
    [InlineData("double t = y[0]; for (int i = 1; i <= n - 1; i += 2) { if (firms[i].Cost > 2) continue; t = t - y[i] * y[i - 1]; } return t * t;")]
    [InlineData("double t = 0; for (int i = n - 1; i >= 0; i--) for (int j = 0; j < i; j++) { var gap = y[i] - y[j]; t += gap * gap; } return t;")]
    [InlineData("double stock = 1, cost = 0, discount = 1; for (int i = 0; i < n; i++) { stock += y[i] - c[i]; cost += discount * stock * stock; discount *= 0.9; } return cost;")]
    [InlineData("int k = 0; double t = 0; for (int i = 0; i < n / 2; i++) { t += y[k] * y[k + 1]; k += 2; } return t + k;")]
    [InlineData("double top = double.NegativeInfinity, low = 9; foreach (double v in y) { top = Math.Max(top, v * v); low = Math.Min(v, low); } return top - low;")]
    [InlineData("double t = 1; for (int i = 0; i < 3; i++) { t *= Math.Pow(y[i], a[i]); if (i == 7) break; } return t;")]
    [InlineData("double t = 0; foreach (var firm in firms.Where(f => f.IsLarge)) foreach (int link in firm.Links) t += firm.Of(y[link]); return t;")]
    [InlineData("if (y[0] > 1) return y[0] * y[1]; double t = y[1]; if (r > 2) t = t * t; else if (y[2] < 1) return 3; return t + y[2];")]
    [InlineData("var (u, v) = (y[0] * y[1], y[2]); (u, v) = (v, u * v); var pair = Both(u); return pair.Low * pair.Item2 * v; static (double Low, double High) Both(double t) => (t - 1, t + 1);")]
    [InlineData("double scale = 2; double Term(int i) => scale * y[i] * y[i]; Func<int, double> twice = i => scale * Term(i); scale = 3; return Sum(n, Term) + Sum(n, twice);")]
    [InlineData("var w = new double[n]; int k = 0; while (k < n) { w[k] = k * k; k++; } var list = new List<double>(); list.AddRange(w); return Dot(w, y * y) + list.Sum() * y[0] + k;")]
    [InlineData("var f = new double[n]; for (int i = 0; i < n; i++) f[i] = y[i] * y[i]; f[0] += y[1]; return SumOfSquares(f);")]
    [InlineData("var flow = new double[n]; for (int i = 0; i < n; i++) foreach (int link in firms[i].Links) flow[link] += y[i]; return Sum(Pow(flow, 3));")]
    [InlineData("var f = new double[2 * n]; for (int i = 0; i < n; i++) { f[i] = y[i]; f[n + i] = y[i] * y[i]; } var g = new double[2 * n]; for (int i = 0; i < n; i++) for (int j = 0; j < 2; j++) g[2 * i + j] = f[j * n + i] * (i + 1); return SumOfSquares(g);")]
    [InlineData("Vec v = 0 * y; for (int k = 0; k < n; k++) v += y[k] * m.Row(k); v *= 2; return SumOfSquares(v);")]
    [InlineData("switch (n % 3) { case 0: return y[0] * y[0]; case 1 when r > 1: y = 2 * y; break; default: y = y * y; break; } return SumOfSquares(y);")]
    [InlineData("double? cap = n > 4 ? r : null; if (cap is not double limit) return Sum(y); var table = new Dictionary<int, double> { [1] = 4 }; return Sum(n, i => table.TryGetValue(i, out var w) ? w * y[i] * y[i] : limit * y[i]);")]
    [InlineData("if (n < 0) throw new ArgumentException(nameof(n)); const double Half = 0.5; float f = 0.1f; long big = n * 3_000_000_000L; return Half * f * SumOfSquares(y) + big % 7 * y[0] + (n << 2) * y[1] + c.Max() * y[y.Length - 1];")]
    [InlineData("return Sum(n, i => { var w = new double[3]; for (int k = 0; k < 3; k++) w[k] = i + k; double total = 0; foreach (var e in w) total += e; return total * Dot(w, y[..3]) * y[i]; });")]
    [InlineData("double[,] w = new double[n, 2]; w[1, 1] = 3; Vec[] rows = [a, b]; Mat[] both = [m, s]; return Sum(2, k => Dot(y, both[k] * y) + Dot(rows[k], y) + Sum(n, i => w[i, k] * y[i] * rows[k][i]));")]
    [InlineData("var w = new double[n]; bool done = c.AsSpan().TryCopyTo(w); var u = w.Reverse().ToArray(); u[0] = 7; double before = Dot(u, y); c.CopyTo(u, 0); return done ? before * Dot(w + 0 * y, y) + Dot(u, y) : 0;")]
    [InlineData("double[] w = [1, 2, 3]; Vec old = w; w[1] = 9; return Sum(3, i => (w[i] + 2 * old[i]) * y[i] * y[i]) + Dot(old, y[..3]);")]
    public void Statements(string body) => Samples.Check($"double Phi(Vec y) {{ {body} }} [Bifunction] double F(Vec x, Vec y) => Phi(y) - Phi(x);");

    [Theory]
    [InlineData("Sum(n, i => a[i] * Math.Pow(x[2 * i] + x[2 * i + 1] - y[i], 2) + x[2 * i] * x[2 * i])")]
    [InlineData("Dot(x[..n] - y, m * (x[..n] - y)) + SumOfSquares(s * x[n..] - y * y) + Math.Pow(Sum(x), 2)")]
    public void Distance(string formula) => Samples.Check($"""
        [FeasibleDimension] int M => 2 * n;
        [FeasibleSet] bool C(Vec x) => x <= 1;
        [ConstraintMap] bool K(Vec x, Vec y) => All(n, i => y[i] <= x[2 * i + 1]);
        [Operator] Vec F(Vec y) => y;
        [Distance] double D(Vec x, Vec y) => {formula};
        """);
}
