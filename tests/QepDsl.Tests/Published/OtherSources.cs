namespace QepDsl.Tests.Published;

/// <summary>Braess's network, with a flow on each of its three routes.</summary>
[QepProblem]
internal sealed partial class Braess
{
    private readonly Vec freeTime = [1e-8, 50, 50, 10, 1e-8], congestion = [10, 1, 1, 1, 10];
    private readonly Mat uses = new double[,] { { 1, 0, 1 }, { 0, 1, 0 }, { 1, 0, 0 }, { 0, 0, 1 }, { 0, 1, 1 } };

    [Dimension] private const int N = 3;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && Sum(y) == 6;
    [Operator] private Vec RouteTimes(Vec y) => uses.Transpose() * (freeTime + congestion * (uses * y));
}

/// <summary>The benchmark game of Dutang's R package GNE.</summary>
[QepProblem]
internal sealed partial class Dutang
{
    [Dimension] private const int N = 2;
    [ConstraintMap] private bool K(Vec x, Vec y) => y[0] + x[1] <= 1 && 2 * x[0] + y[1] <= 2;

    [Cost]
    private double Cost(int player, Vec y) => player == 0
        ? Math.Pow(y[0] - 2, 2) * Math.Pow(y[1] - 4, 4)
        : Math.Pow(y[1] - 3, 2) * Math.Pow(y[0], 4);
}

/// <summary>Fukushima's inequality on two ellipsoids and a half-space.</summary>
[QepProblem]
internal sealed partial class Fukushima
{
    private readonly Mat a = new double[,] { { 2, -0.5, 0.1 }, { -0.5, 1, 0 }, { 0.5, -0.2, 2 } };
    private readonly Vec b = [-4, 0.5, -0.5], cubic = [0.2, 0.1, 0], first = [1, 0.4, 0.6], second = [0.6, 0.4, 1];

    [Dimension] private const int N = 3;
    [ConstraintMap] private bool K(Vec x, Vec y) => Dot(first, y * y) <= 1 && Dot(second, y * y) <= 1 && Sum(y) >= Math.Sqrt(3);
    [Operator] private Vec F(Vec y) => a * y + cubic * Pow(y, 3) + b;
}

/// <summary>MAXQUAD, by Lemaréchal and Mifflin. Four of its five pieces tie at the solution.</summary>
[QepProblem]
internal sealed partial class MaxQuad
{
    private const int Pieces = 5;

    private readonly double[,] h = Tabulate(Pieces * N, (row, j) => Hessian(row / N + 1, row % N + 1, j + 1));
    private readonly double[,] g = Tabulate(Pieces, (k, i) => Math.Exp((i + 1.0) / (k + 1)) * Math.Sin((i + 1) * (k + 1)));

    [Dimension] private const int N = 10;
    [Bifunction] private double F(Vec x, Vec y) => Phi(y) - Phi(x);

    private double Phi(Vec y) => Max(Pieces, k => Sum(N, i => y[i] * (Sum(N, j => h[k * N + i, j] * y[j]) - g[k, i])));

    private static double Hessian(int k, int i, int j) => i == j
        ? i / 10.0 * Math.Abs(Math.Sin(k)) + Enumerable.Range(1, N).Where(other => other != i).Sum(other => Math.Abs(Hessian(k, i, other)))
        : Math.Exp((double)Math.Min(i, j) / Math.Max(i, j)) * Math.Cos(i * j) * Math.Sin(k);

    private static double[,] Tabulate(int rows, Func<int, int, double> entry) =>
        MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(rows, N, entry).ToArray();
}

/// <summary>The quadratic bifunction of Quoc, Muu and Nguyen.</summary>
[QepProblem]
internal sealed partial class QuocMuuNguyen
{
    private readonly Mat p = new double[,] { { 3.1, 2, 0, 0, 0 }, { 2, 3.6, 0, 0, 0 }, { 0, 0, 3.5, 2, 0 }, { 0, 0, 2, 3.3, 0 }, { 0, 0, 0, 0, 3 } };
    private readonly Mat q = new double[,] { { 1.6, 1, 0, 0, 0 }, { 1, 1.6, 0, 0, 0 }, { 0, 0, 1.5, 1, 0 }, { 0, 0, 1, 1.5, 0 }, { 0, 0, 0, 0, 2 } };
    private readonly Vec shift = [1, -2, -1, 2, -1];

    [Dimension] private const int N = 5;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= -5 && y <= 5 && Sum(y) >= 0;
    [Bifunction] private double F(Vec x, Vec y) => Dot(p * x + q * y + shift, y - x);
}

/// <summary>test_vi_3D, from the Siconos developers.</summary>
[QepProblem]
internal sealed partial class SiconosBox
{
    [Dimension] private const int N = 3;
    [ConstraintMap] private bool K(Vec x, Vec y) => Abs(y) <= 1;
    [Operator] private Vec F(Vec y) => [-y[1] + 2 * y[2] - 3, 2 * y[0] - 2 * y[2] + 6, -y[0] + y[1] - 1];
}
