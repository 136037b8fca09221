using MathNet.Numerics.LinearAlgebra;

namespace QepDsl.Tests.Solving;

/// <summary>Lehmer's generator, so that the workloads' data can be drawn alike in any language.</summary>
internal sealed class Draws
{
    private long state = 1;

    public double Next(double low, double high) => low + (high - low) * (state = 48271 * state % 2147483647) / 2147483647;

    public Vec Next(int length, double low, double high) => Vec.From(length, _ => Next(low, high));
}

/// <summary>The paper's Example 2.</summary>
[QepProblem]
internal sealed partial class MovingBall
{
    public static readonly Mat M = new double[,] { { 5, -1, 2, 0, 2 }, { -1, 6, -1, 3, 0 }, { 2, -1, 3, 0, 1 }, { 0, 3, 0, 5, 0 }, { 2, 0, 1, 0, 4 } };

    public Vec P { get; set; } = [-1, 2, 1, 0, -1];

    [Dimension] private int N => 5;
    [FeasibleSet] private bool C(Vec x) => x >= 0 && x <= 1 && Sum(x) <= 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => Norm(y + x) <= 0.5;
    [Operator] private Vec F(Vec y) => (Math.Exp(-SumOfSquares(y)) + 0.1) * (M * y + P);
}

/// <summary>The paper's Example 3.</summary>
[QepProblem]
internal sealed partial class ShiftingBox(int n)
{
    [Dimension] private int N => n;
    [FeasibleSet] private bool C(Vec x) => x >= -2 && x <= 0;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= x - 1 && y <= (4 * x + 11) / 3;
    [Bifunction] private double F(Vec x, Vec y) => SumOfSquares(y) - SumOfSquares(x) - 2 * Sum(y - x);
}

[QepProblem]
internal sealed partial class Chain(Vec a, Vec b)
{
    [Dimension] private int N => a.Length;
    [FeasibleSet] private bool C(Vec x) => x >= -1 && x <= 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0.3 * x - 1 && y <= 0.3 * x + 1;

    [Operator]
    private Vec F(Vec y) => Vec.From(N, i => a[i] * y[i] + 0.1 * Math.Pow(y[i], 3) + 0.5 * ((i < N - 1 ? y[i + 1] : 0) - (i > 0 ? y[i - 1] : 0)) - b[i]);

    public static Chain Draw(int n)
    {
        Draws draws = new();
        return new(draws.Next(n, 1, 10), draws.Next(n, -10, 10));
    }
}

[QepProblem]
internal sealed partial class Cournot(Vec a, Vec b)
{
    [Dimension] private int N => a.Length;
    [FeasibleSet] private bool C(Vec x) => x >= 0 && x <= 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && y <= 4 && Sum(y) <= N + 0.2 * Sum(x);
    [Cost] private double Cost(int i, Vec y) => 0.5 * a[i] * y[i] * y[i] + 2.0 / N * y[i] * Sum(y) - b[i] * y[i];

    public static Cournot Draw(int n)
    {
        Draws draws = new();
        return new(draws.Next(n, 1, 5), draws.Next(n, 5, 15));
    }
}

[QepProblem]
internal sealed partial class DenseCoupling(Mat r, Vec a, Vec b)
{
    [Dimension] private int N => a.Length;
    [FeasibleSet] private bool C(Vec x) => x >= -1 && x <= 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0.3 * x - 1 && y <= 0.3 * x + 1;
    [Operator] private Vec F(Vec y) => r * y + a * y - b;

    public static DenseCoupling Draw(int n)
    {
        Draws draws = new();
        Mat r = Matrix<double>.Build.DenseOfRowMajor(n, n, draws.Next(n * n, -2 / Math.Sqrt(n), 2 / Math.Sqrt(n)));
        return new(r, draws.Next(n, 2, 10), draws.Next(n, -10, 10));
    }
}

/// <summary>A membrane on the unit square under a ceiling that rises with its mean height.</summary>
[QepProblem]
internal sealed partial class Membrane(int side)
{
    private readonly Mat laplacian = Laplacian(side);

    [Dimension] private int N => side * side;
    [FeasibleSet] private bool C(Vec x) => x >= 0 && x <= 0.04;
    [ConstraintMap] private bool K(Vec x, Vec y) => y <= 0.03 + 0.5 * Sum(x) / N;
    [Operator] private Vec F(Vec y) => laplacian * y - 1;

    public static Matrix<double> Laplacian(int side)
    {
        double stiffness = (side + 1) * (side + 1);
        List<(int, int, double)> entries = [];
        for (int i = 0; i < side * side; i++)
        {
            entries.Add((i, i, 4 * stiffness));
            if (i % side > 0) entries.AddRange((i, i - 1, -stiffness), (i - 1, i, -stiffness));
            if (i >= side) entries.AddRange((i, i - side, -stiffness), (i - side, i, -stiffness));
        }

        return Matrix<double>.Build.SparseOfIndexed(side * side, side * side, entries);
    }
}
