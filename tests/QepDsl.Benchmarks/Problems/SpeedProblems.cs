using static QepDsl.Algebra;

namespace QepDsl.Benchmarks.Problems;

/// <summary>The paper's Example 2, whose size and numbers are constants, as they are in the baseline.</summary>
[QepProblem]
internal sealed partial class Ball
{
    public static readonly Mat M =
        new double[,] { { 5, -1, 2, 0, 2 }, { -1, 6, -1, 3, 0 }, { 2, -1, 3, 0, 1 }, { 0, 3, 0, 5, 0 }, { 2, 0, 1, 0, 4 } };

    public static readonly Vec P = [-1, 2, 1, 0, -1];

    [Dimension] const int N = 5;
    [FeasibleSet] static bool C(Vec x) => x >= 0 && x <= 1 && Sum(x) <= 1;
    [ConstraintMap] static bool K(Vec x, Vec y) => Norm(y + x) <= 0.5;
    [Operator] static Vec F(Vec y) => (Math.Exp(-SumOfSquares(y)) + 0.1) * ((M * y) + P);
}

/// <summary>The same with a fixed size, and numbers that are known only at run time.</summary>
[QepProblem]
internal sealed partial class BallOfFixedSize(Mat m, Vec p)
{
    [Dimension] const int N = 5;
    [FeasibleSet] bool C(Vec x) => x >= 0 && x <= 1 && Sum(x) <= 1;
    [ConstraintMap] bool K(Vec x, Vec y) => Norm(y + x) <= 0.5;
    [Operator] Vec F(Vec y) => (Math.Exp(-SumOfSquares(y)) + 0.1) * ((m * y) + p);
}

/// <summary>The same with even the size known only at run time.</summary>
[QepProblem]
internal sealed partial class BallOfAnySize(Mat m, Vec p)
{
    [Dimension] int N => p.Length;
    [FeasibleSet] bool C(Vec x) => x >= 0 && x <= 1 && Sum(x) <= 1;
    [ConstraintMap] bool K(Vec x, Vec y) => Norm(y + x) <= 0.5;
    [Operator] Vec F(Vec y) => (Math.Exp(-SumOfSquares(y)) + 0.1) * ((m * y) + p);
}

[QepProblem]
internal sealed partial class Boxes(int n)
{
    [Dimension] int N => n;
    [FeasibleSet] bool C(Vec x) => x >= -2 && x <= 0;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= x - 1 && y <= ((4 * x) + 11) / 3;
    [Bifunction] double F(Vec x, Vec y) => SumOfSquares(y) - SumOfSquares(x) - (2 * Sum(y - x));
}

[QepProblem]
internal sealed partial class Chain(Vec a, Vec b)
{
    [Dimension] int N => a.Length;
    [FeasibleSet] bool C(Vec x) => x >= -1 && x <= 1;
    [ConstraintMap] bool K(Vec x, Vec y) => Abs(y - (0.3 * x)) <= 1;
    [Operator]
    Vec F(Vec y) =>
        (a * y) + (0.1 * y * y * y) - b + (0.5 * Vec.From(N, i => (i < N - 1 ? y[i + 1] : 0) - (i > 0 ? y[i - 1] : 0)));
}

/// <summary>The chain again, entry by entry and with Math.Pow.</summary>
[QepProblem]
internal sealed partial class IndexedChain(Vec a, Vec b)
{
    [Dimension] int N => a.Length;
    [FeasibleSet] bool C(Vec x) => All(N, i => x[i] >= -1 && x[i] <= 1);
    [ConstraintMap] bool K(Vec x, Vec y) => All(N, i => y[i] >= (0.3 * x[i]) - 1 && y[i] <= (0.3 * x[i]) + 1);
    [Operator] Vec F(Vec y) => Vec.From(N, i => (a[i] * y[i]) + (0.1 * Math.Pow(y[i], 3)) + (0.5 * (At(y, i + 1) - At(y, i - 1))) - b[i]);

    double At(Vec y, int i) => i >= 0 && i < N ? y[i] : 0;
}

[QepProblem]
internal sealed partial class Cournot(Vec a, Vec b)
{
    [Dimension] int N => a.Length;
    [FeasibleSet] bool C(Vec x) => x >= 0 && x <= 1;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && y <= 4 && Sum(y) <= N + (0.2 * Sum(x));
    [Cost] double Cost(int i, Vec y) => (0.5 * a[i] * y[i] * y[i]) + (2.0 / N * y[i] * Sum(y)) - (b[i] * y[i]);
}

[QepProblem]
internal sealed partial class Dense(Mat m, Vec b)
{
    [Dimension] int N => b.Length;
    [FeasibleSet] bool C(Vec x) => x >= -1 && x <= 1;
    [ConstraintMap] bool K(Vec x, Vec y) => Abs(y - (0.3 * x)) <= 1;
    [Operator] Vec F(Vec y) => (m * y) - b;
}

/// <summary>A stiff, sparse problem: a membrane under a ceiling that rises with its mean height.</summary>
[QepProblem]
internal sealed partial class Membrane(Mat laplacian)
{
    [Dimension] int N => laplacian.RowCount;
    [FeasibleSet] bool C(Vec x) => x >= 0 && x <= 0.04;
    [ConstraintMap] bool K(Vec x, Vec y) => y <= 0.03 + (0.5 * Sum(x) / N);
    [Operator] Vec F(Vec y) => (laplacian * y) - 1;
}
