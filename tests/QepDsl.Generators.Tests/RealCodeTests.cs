namespace QepDsl.Generators.Tests;

/// <summary>C# as people write it. Each problem has the solution (1, 2), and must compile without a warning.</summary>
public class RealCodeTests
{
    private const string Members = "[Dimension] const int N = 2; [Operator] static Vec F(Vec y) => y - [1, 2];";

    [Theory]
    [InlineData("P", $"[QepProblem] partial class P {{ {Members} }}")]
    [InlineData("A.B.P", $"namespace A.B; [QepProblem] sealed partial class P {{ {Members} }}")]
    [InlineData("S+P", $"partial struct S {{ [QepProblem] private partial class P {{ {Members} }} }}")]
    [InlineData("R+S+P", $"partial record R {{ readonly partial record struct S {{ [QepProblem] partial class P {{ {Members} }} }} }}")]
    [InlineData("I+P", $"static partial class Unused {{ }} partial interface I {{ [QepProblem] partial class P {{ {Members} }} }}")]
    [InlineData("G`1+P[[System.Int32, System.Private.CoreLib]]", "partial class G<T> where T : struct { [QepProblem] partial class P { readonly T[] items = new T[2]; [Dimension] int N => items.Length; [Operator] Vec F(Vec y) => Vec.From(N, i => y[i] - i - new List<T>(items).Count / 2); } }")]
    [InlineData("P", "[QepProblem] partial record P(double Shift) { public P() : this(1) { } [Dimension] int N => 2; [Operator] Vec F(Vec y) => y - [Shift, 2 * Shift]; }")]
    [InlineData("A.P", $"namespace A {{ [QepProblem] partial class P {{ {Members} }} [QepProblem] partial class p2 {{ {Members} }} [QepProblem] partial class P2 {{ {Members} }} }} namespace B {{ [QepProblem] partial class P {{ {Members} }} }}")]
    [InlineData("event.class", "namespace @event; [QepProblem] partial class @class { [Dimension] int @int => λ.Length; readonly double[] λ = [1, 2]; readonly double @void = 1; [Operator] Vec @if(Vec @this) => @void * @this - λ; }")]
    [InlineData("P", "[QepProblem] partial class P(int i, double result, Vec data, double evaluator, double reading, double V, double[] t) { public P() : this(2, 1, [1, 2], 0, 0, 0, [0, 0]) { } class Evaluator { } class Math { } int ReadData => i; [Dimension] int Dimension => ReadData; [Operator] Vec Apply(Vec sum) => result * sum - data + evaluator + reading + V + t; }")]
    [InlineData("Mine.System.P", $"namespace Mine.System {{ class Span {{ }} [QepProblem] partial class P {{ readonly double z = 0; [Dimension] const int N = 2; [Operator] Vec F(Vec y) => y - [1, global::System.Math.Sqrt(4 + z)]; }} }} class Evaluator {{ }} class Lanes {{ }} class ProblemData {{ }}")]
    [InlineData("P", "using static System.Math; using V = QepDsl.Vec; using Numbers = System.Collections.Generic.List<double>; [QepProblem] partial class P { readonly Numbers w = [1, 2]; [Dimension] int N => new Numbers(w).Count; [Cost] double Of(int p, V y) => Pow(y: 2, x: y[p] - w[p]) + 1 / 2 * y[^1] + Sum(term: i => Abs(w[i]), count: N); }")]
    [InlineData("P", "abstract class Base { protected abstract double Target(int i); [Dimension] protected int N => 2; [Operator] Vec F(Vec y) => Vec.From(N, i => Gap(y[i], i)); protected virtual double Gap(double t, int i) => 0; } [QepProblem] sealed partial class P : Base { protected override double Target(int i) => i + 1; protected override double Gap(double t, int i) => t - Target(i); }")]
    [InlineData("Q", $"[QepProblem] partial class P {{ {Members} }} [QepProblem] partial class Q : P {{ [ConstraintMap] bool K(Vec x, Vec y) => y <= 9; }}")]
    [InlineData("P", $"[QepProblem] partial class P {{ public string Solve => \"mine\"; {Members} }}")]
    [InlineData("P", "enum Mode { Low, High } [QepProblem] partial class P { readonly Mode mode = Mode.High; readonly string name = \"a<b\"; [Dimension] int N => (from c in name where c != '<' select new { c }).Count(); [Operator] Vec F(Vec y) => mode switch { Mode.Low => y, _ when name is \"a<b\" => Vec.From(N, i => i < 1 && y[i] < 9 ? y[i] - 1 : y[i] - $\"{i}{name[0]}\".Length), _ => throw new InvalidOperationException() }; }")]
    [InlineData("P", "[QepProblem] partial class P { [Dimension] int N => 2; static double Total(params double[] terms) => Sum(terms); static double Over(int count, Func<int, double> term, double scale = 1) => scale * Sum(count, term); [Cost] double Of(int p, Vec y) => Over(1, _ => Over(1, k => Total(y[p] * y[p], -2 * (p + 1) * y[p], k))); }")]
    [InlineData("P", "[QepProblem] partial class P { readonly Func<int, double> target = i => i + 1; readonly (double Low, double High)[] range = [(0, 5), (0, 5)]; [Dimension] int N => 2; [ConstraintMap] bool K(Vec x, Vec y) => All(N, i => { var (low, high) = range[i]; return y[i] >= low && y[i] <= high; }); [Operator] Vec F(Vec y) => new[] { y[0], y[1] } - Vec.From(N, target); }")]
    [InlineData("P", "[QepProblem] partial class P { readonly MathNet.Numerics.LinearAlgebra.Matrix<double> m = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.SparseIdentity(2); readonly MathNet.Numerics.LinearAlgebra.Vector<double> b = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense([2.0, 4.0]); readonly double[,] one = { { 1, 0 }, { 0, 1 } }; [Dimension] int N => b.Count; [Operator] Vec F(Vec y) => m * y + one * y - b; }")]
    public void One_file(string type, string source) => AssertSolves(new(Generated.Usings + source), type);

    [Fact]
    public void A_class_and_its_helpers_may_be_spread_over_files() => AssertSolves(
        new(
            "using QepDsl; using Tools; [QepProblem] partial class P { [Operator] Vec F(Vec y) => y.Minus(Target); }",
            "using System.Linq; partial class P(int n) { public P() : this(2) { } [QepDsl.Dimension] int N => n; double[] Target => Enumerable.Range(0, n).Select(i => (double)i).ToArray(); }",
            "using static System.Math; using QepDsl; namespace Tools; static class Helpers { internal static readonly double One = 1; public static Vec Minus(this Vec y, double[] t) => Vec.From(y.Length, i => y[i] - t[i] - Cbrt(One)); }"),
        "P");

    [Fact]
    public void Public_problems_pass_documentation_checks() => AssertSolves(
        new(Generated.Usings + "/// <summary>A problem.</summary>\n[QepProblem] public partial class P { [Dimension] int N => 2; [Operator] Vec F(Vec y) => Vec.From(N, i => y[i] < 9 && i < 5 ? y[i] - i - 1 : 9); }"),
        "P");

    private static void AssertSolves(Generated generated, string type)
    {
        Solution solution = generated.CreateNamed(type).Solve();
        Assert.Equal(SolveStatus.Solved, solution.Status);
        Differences.AssertClose("y", [1, 2], solution.Y.ToArray(), 1e-7);
    }
}
