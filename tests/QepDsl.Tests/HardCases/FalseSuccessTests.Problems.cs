namespace QepDsl.Tests.HardCases;

public partial class FalseSuccessTests
{
    [QepProblem]
    internal sealed partial class BoxThenRow
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && y <= 1 && y[0] + y[1] == 1;
        [Operator] private Vec F(Vec y) => [y[0] - 10, y[1] - 9.5];
    }

    [QepProblem]
    internal sealed partial class RowThenBox
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => y[0] + y[1] == 1 && y >= 0 && y <= 1;
        [Operator] private Vec F(Vec y) => [y[0] - 10, y[1] - 9.5];
    }

    [QepProblem]
    internal sealed partial class ScaledLine(double scale)
    {
        [Dimension] private const int N = 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && y <= 10;
        [Operator] private Vec F(Vec y) => scale * (y - 3);
    }

    [QepProblem]
    internal sealed partial class FlatRoot
    {
        [Dimension] private const int N = 1;
        [Operator] private Vec F(Vec y) => Pow(y - 2, 3);
    }

    [QepProblem]
    internal sealed partial class ScaledConstraint(double scale)
    {
        [Dimension] private const int N = 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => scale * (y - 1) <= 0;
        [Operator] private Vec F(Vec y) => y - 5;
    }

    [QepProblem]
    internal sealed partial class PowerCost(double factor, double power)
    {
        [Dimension] private const int N = 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= -1 && y <= 2;
        [Cost] private double Cost(int player, Vec y) => factor * Math.Pow(y[0], power);
    }

    [QepProblem]
    internal sealed partial class KinkedCost(double factor)
    {
        [Dimension] private const int N = 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= -1 && y <= 2;
        [Cost] private double Cost(int player, Vec y) => factor * Math.Abs(y[0]);
    }

    [QepProblem]
    internal sealed partial class Saddle(double blockedBend, double bend)
    {
        [Dimension] private const int N = 3;
        [Players] private int[] Sizes => [3];
        [ConstraintMap] private bool K(Vec x, Vec y) => y[0] >= 0 && Abs(y) <= 1;
        [Cost] private double Cost(int player, Vec y) => 1000 * y[0] + blockedBend * y[0] * y[0] + bend * y[1] * y[1] + 5 * Math.Pow(y[2] - 0.1 * y[1], 2);
    }

    [QepProblem]
    internal sealed partial class CobbDouglas
    {
        [Dimension] private const int N = 2;
        [Players] private int[] Sizes => [2];
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && Sum(y) <= 5;
        [Payoff] private double Utility(int player, Vec y) => Math.Pow(y[0], 0.4) * Math.Pow(y[1], 0.6);
    }

    [QepProblem]
    internal sealed partial class Cubic
    {
        [Dimension] private const int N = 1;
        [Operator] private Vec F(Vec y) => Pow(y, 3) - 3 * y + 4;
    }

    [QepProblem]
    internal sealed partial class NoSolution
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0;
        [Operator] private Vec F(Vec y) => [-y[1] - 1, y[0] + 1];
    }

    [QepProblem]
    internal sealed partial class FlatTail
    {
        [Dimension] private const int N = 1;
        [Operator] private Vec F(Vec y) => Exp(-y);
    }

    [QepProblem]
    internal sealed partial class LogisticTail
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 1;
        [Operator] private Vec F(Vec y) => [y[0] - 2, -1 / (1 + Math.Exp(y[1]))];
    }

    [QepProblem]
    internal sealed partial class SteadyPush
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => y[0] + y[1] >= 0;
        [Operator] private Vec F(Vec y) => [y[0] - y[1] - 1, y[1] - y[0] - 1];
    }

    [QepProblem]
    internal sealed partial class Pole
    {
        [Dimension] private const int N = 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 1;
        [Operator] private Vec F(Vec y) => 3 - 1 / (y - 1);
    }

    [QepProblem]
    internal sealed partial class SteepLogarithm
    {
        [Dimension] private const int N = 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && y <= 5;
        [Payoff] private double Utility(int player, Vec y) => 1e9 * Math.Log(y[0]);
    }

    [QepProblem]
    internal sealed partial class Offset(double offset)
    {
        [Dimension] private const int N = 1;
        [Bifunction] private double F(Vec x, Vec y) => SumOfSquares(y - 1) - SumOfSquares(x - 1) + offset;
    }

    [QepProblem]
    internal sealed partial class SignedDisc(double sign)
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => sign * SumOfSquares(y) <= sign;
        [Operator] private Vec F(Vec y) => [y[0] - 0.1, y[1]];
    }

    [QepProblem]
    internal sealed partial class Barrier
    {
        [Dimension] private const int N = 1;
        [Cost] private double Cost(int player, Vec y) => 0.5 * y[0] * y[0] - Math.Log(y[0]);
    }

    [QepProblem]
    internal sealed partial class Jump
    {
        [Dimension] private const int N = 1;
        [Operator] private Vec F(Vec y) => [y[0] > 1 ? y[0] : y[0] - 2];
    }

    [QepProblem]
    internal sealed partial class UnevenRows(double scale, bool isInBall)
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => !isInBall || Norm(y) <= 1;
        [Operator] private Vec F(Vec y) => [y[0] - 0.1, scale * (Math.Exp(y[1]) - Math.Exp(0.7))];
    }
}
