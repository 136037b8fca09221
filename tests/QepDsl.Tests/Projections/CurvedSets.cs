namespace QepDsl.Tests.Projections.Sets;

// Sets with curved boundaries. A factor s scales a constraint.

[QepProblem]
public partial class NormBall(Vec c, double r)
{
    [Dimension] int N => c.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => Norm(y - c - 0.5 * x) <= r;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class SquaredBall(Vec c, double s)
{
    [Dimension] int N => c.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => s * SumOfSquares(y - c) <= 4 * s;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class ExpandedBall(Vec c)
{
    [Dimension] int N => c.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => SumOfSquares(y) - 2 * Dot(c, y) <= 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class BallInBox(Vec c, double s)
{
    [Dimension] int N => c.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => s * Norm(y - c) <= s && y >= c - 0.2 && y <= c + 0.7;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Discs(int count)
{
    [Dimension] int N => 2 * count;
    [ConstraintMap] bool K(Vec x, Vec y) => All(count, p => y[2 * p] * y[2 * p] + y[2 * p + 1] * y[2 * p + 1] <= 1 + 0.1 * x[p] * x[p]);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class AxisEllipsoid(Vec w, double s)
{
    [Dimension] int N => w.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => s * Dot(w * y, y) <= s && y <= 0.4;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class ImageEllipsoid(Mat a, Vec b, int n, double s)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => s * Norm(a * y - b) <= s * (Norm(b) + 1);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class FormEllipsoid(Mat q, Vec b, double s)
{
    [Dimension] int N => b.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => s * (Dot(y, q * y) + Dot(b + x, y)) <= s;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class BoxedEllipsoid(Mat q, int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => Dot(y, q * y) <= 1 && y >= 0;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class IceCream(int n, double s)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => s * Norm(y[1..]) <= 2 * s * y[0];
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class SkewCone(Mat a, Vec c)
{
    [Dimension] int N => c.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => Norm(a * y) <= Dot(c, y);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class CutCone(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => Norm(y[1..]) <= y[0] && Sum(y) <= 1 && y >= -0.5;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Paraboloid(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => SumOfSquares(y[1..]) <= y[0];
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Lens(Vec c, double r, double s)
{
    [Dimension] int N => c.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => s * Norm(y - c) <= s * r && SumOfSquares(y + c) <= r * r;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class BallOnPlane(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => SumOfSquares(y) <= 1 && Sum(y) == 0.5 && y >= 0;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Exponentials(int n, double s)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => s * Sum(Exp(y)) <= s * (n + 0.1 * x[0]);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class LogSumExp(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => Math.Log(Sum(Exp(y))) <= 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Logarithms(int n, double s)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => s * Sum(Log(y)) >= 0;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class ShiftedLogarithms(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => Sum(Log(y - 0.1 * x - 5)) >= 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Roots(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && Sum(Sqrt(y)) >= 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Entropy(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && Sum(y) == 1 && Sum(y * Log(y)) <= -0.5 * Math.Log(n);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Quartics(int count, int size)
{
    [Dimension] int N => count * size;
    [ConstraintMap] bool K(Vec x, Vec y) => All(count, p => Sum(size, k => Math.Pow(y[p * size + k], 4)) <= 1);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Smoothness(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => Sum(n - 1, i => (y[i + 1] - y[i]) * (y[i + 1] - y[i])) <= 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Hyperbola
{
    [Dimension] int N => 2;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= 0.01 && y[0] * y[1] >= 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class ElasticNet(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => Norm1(y) + SumOfSquares(y) <= 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class TwoFoci(Vec c)
{
    [Dimension] int N => c.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => Norm(y - c) + Norm(y + c) <= 2 * Norm(c) + 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class MaximumOfBalls(Vec c)
{
    [Dimension] int N => c.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => Math.Max(SumOfSquares(y - c), SumOfSquares(y + c)) + SumOfSquares(y) <= SumOfSquares(c) + 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class BareRoots(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => Sum(Sqrt(y)) >= 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class CobbDouglas(int n)
{
    [Dimension] int N => 2 * n;
    [ConstraintMap]
    bool K(Vec x, Vec y) =>
        y >= 0 && All(n, p => Math.Pow(y[2 * p], 0.4) * Math.Pow(y[2 * p + 1], 0.5) >= 1) && Sum(y) <= 3 * n;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class ChainedDiscs(int n)
{
    [Dimension] int N => n + 1;
    [ConstraintMap] bool K(Vec x, Vec y) => All(n, i => y[i] * y[i] + y[i + 1] * y[i + 1] <= 1);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}
