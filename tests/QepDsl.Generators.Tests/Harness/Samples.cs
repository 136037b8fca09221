namespace QepDsl.Generators.Tests.Harness;

/// <summary>Data that sample declarations share, and the sizes at which they are tried.</summary>
internal static class Samples
{
    /// <summary>Vectors a and b, an array c, dense and sparse matrices m and s, a permutation, records, and a number r.</summary>
    public const string Data = OtherData + """
        public Vec a = Vec.From(n, i => 1 + 0.1 * i);
        public Mat m = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(n, n, (i, j) => Math.Sin(1 + 3 * i + j) / n + (i == j ? 2 : 0));
        public double r { get; set; } = 2.5;

        """;

    /// <summary>The same data for a size that is a constant, as are a, m and r, so that formulas are unrolled.</summary>
    private const string FixedData = OtherData + """
        const int n = 5;
        public static readonly Vec a = [1, 1.1, 1.2, 1.3, 1.4];
        public static readonly Mat m = new double[,] { { 2, 0.1, 0, -0.2, 0 }, { 0.15, 2.1, 0.05, 0, -0.1 }, { 0, 0, 1.9, 0.2, 0.1 }, { -0.05, 0.12, 0, 2, 0 }, { 0.2, 0, -0.15, 0.1, 1 } };
        public static readonly double r = 2.5;

        """;

    private const string OtherData = """
        public Vec b = Vec.From(n, i => 1.5 + Math.Sin(i));
        public double[] c = Vec.From(n, i => 2 + Math.Cos(i)).ToArray();
        public Mat s = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Sparse(n, n, (i, j) => i == j ? 3 : j == (2 * i + 1) % n ? -1 : 0);
        public int[] next = Enumerable.Range(0, n).Select(i => (3 * i + 1) % n).ToArray();
        public record Firm(double Cost, bool IsLarge, int[] Links) { public double Of(double q) => Cost * q * q; }
        public Firm[] firms = Enumerable.Range(0, n).Select(i => new Firm(1 + i % 3, i % 2 == 0, Enumerable.Range(0, Math.Min(i % 4, n)).ToArray())).ToArray();

        """;

    /// <summary>Lengths on both sides of each SIMD width.</summary>
    public static readonly int[] Lengths = [3, 4, 5, 8, 9, 17, 26];

    public static Generated Check(string members, bool hasExactDiagonal = false)
    {
        Generated generated = Generated.FromMembers(Data + members);
        foreach (int n in Lengths) new Specification(generated.Create(n), seed: n).Check(hasExactDiagonal);
        CheckUnrolled(members, hasExactDiagonal);
        return generated;
    }

    public static Generated CheckUnrolled(string members, bool hasExactDiagonal = false, int seed = 1)
    {
        // With a constant n, the compiler finds a sample's other branches unreachable.
        string problem = Generated.Problem(FixedData + members).Replace("P(int n)", "P", StringComparison.Ordinal);
        Generated generated = new($"#pragma warning disable CS0162\n{problem}");
        new Specification(generated.Create(), seed).Check(hasExactDiagonal);
        return generated;
    }
}
