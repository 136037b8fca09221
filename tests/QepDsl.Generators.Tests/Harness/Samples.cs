namespace QepDsl.Generators.Tests.Harness;

/// <summary>Data that sample declarations share, and the sizes at which they are tried.</summary>
internal static class Samples
{
    /// <summary>Vectors a and b, an array c, dense and sparse matrices m and s, a permutation, records, and a number r.</summary>
    public const string Data = """
        public Vec a = Vec.From(n, i => 1 + 0.1 * i), b = Vec.From(n, i => 1.5 + Math.Sin(i));
        public double[] c = Vec.From(n, i => 2 + Math.Cos(i)).ToArray();
        public Mat m = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(n, n, (i, j) => Math.Sin(1 + 3 * i + j) / n + (i == j ? 2 : 0));
        public Mat s = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Sparse(n, n, (i, j) => i == j ? 3 : j == (2 * i + 1) % n ? -1 : 0);
        public int[] next = Enumerable.Range(0, n).Select(i => (3 * i + 1) % n).ToArray();
        public record Firm(double Cost, bool IsLarge, int[] Links) { public double Of(double q) => Cost * q * q; }
        public Firm[] firms = Enumerable.Range(0, n).Select(i => new Firm(1 + i % 3, i % 2 == 0, Enumerable.Range(0, Math.Min(i % 4, n)).ToArray())).ToArray();
        public double r { get; set; } = 2.5;

        """;

    /// <summary>Lengths on both sides of each SIMD width.</summary>
    public static readonly int[] Lengths = [3, 4, 5, 8, 9, 17, 26];

    public static Generated Check(string members, bool hasExactDiagonal = false)
    {
        Generated generated = Generated.FromMembers(Data + members);
        foreach (int n in Lengths) new Specification(generated.Create(n), seed: n).Check(hasExactDiagonal);
        return generated;
    }
}
