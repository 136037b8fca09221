namespace QepDsl.Tests.Published;

// From QVILIB, by Facchinei, Kanzow and Sagratella.

internal static class Qvilib
{
    public static readonly Mat A = new double[,]
    {
        { 19.8699, 0.5369, 2.9482, 0.3358, 7.1239 },
        { 4.1819, 16.3484, -5.203, 5.4332, 2.7143 },
        { -5.6554, 0.9422, 19.0981, 7.1556, -7.381 },
        { -1.877, 0.1918, -5.3596, 18.3565, -7.8847 },
        { -6.0303, -3.6171, -1.4658, 4.6238, 15.4085 },
    };
}

[QepProblem]
internal sealed partial class Box1
{
    private readonly Vec halfWidth = [0.1202, 1.7418, 2.7064, 2.0502, 4.4616];

    [Dimension] private const int N = 5;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0.1 * x - halfWidth && y <= 0.1 * x + halfWidth;
    [Operator] private Vec F(Vec y) => Qvilib.A * y + 10;
}

[QepProblem]
internal sealed partial class MovSet1
{
    [Dimension] private const int N = 5;
    [ConstraintMap] private bool K(Vec x, Vec y) => SumOfSquares(y - 0.1 * x) <= 0.5;
    [Operator] private Vec F(Vec y) => Qvilib.A * y + 10;
}

/// <summary>Harker's game.</summary>
[QepProblem]
internal sealed partial class OutZ40(bool isJoint)
{
    [Dimension] private const int N = 2;

    [ConstraintMap]
    private bool K(Vec x, Vec y) => y >= 0 && y <= 11 && (isJoint ? y[0] + y[1] <= 15 : y[0] + x[1] <= 15 && x[0] + y[1] <= 15);

    [Cost]
    private double Cost(int player, Vec y) => player == 0
        ? y[0] * y[0] + 8.0 / 3 * y[0] * y[1] - 34 * y[0]
        : y[1] * y[1] + 1.25 * y[0] * y[1] - 24.25 * y[1];
}

[QepProblem]
internal sealed partial class OutZ44
{
    private readonly Mat a = new double[,] { { 2, -1, 0, 0 }, { -1, 2, -1, 0 }, { 0, -1, 2, -1 }, { 0, 0, -1, 2 } };

    [Dimension] private const int N = 4;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= -2 - 1.5 * (a * x) + 0.25 * Pow(a * x + 1, 2);
    [Operator] private Vec F(Vec y) => a * y + 1;
}
