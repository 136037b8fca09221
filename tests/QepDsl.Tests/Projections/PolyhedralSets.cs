namespace QepDsl.Tests.Projections.Sets;

// Sets with flat faces. A factor s scales a constraint.

[QepProblem]
public partial class MovingBox(Vec c)
{
    [Dimension] int N => c.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= 0.3 * x - 1 && y <= c + 2;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class BoxByAbs(Vec c)
{
    [Dimension] int N => c.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => Abs(y - c) <= 1 && All(N, i => 3 * y[i] <= 3 * c[i] + 2);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Simplex(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && Sum(y) == 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Budget(Vec a, double s)
{
    [Dimension] int N => a.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= -1 && y <= 1 && s * Dot(a, y) <= s * (1 + 0.01 * x[0]);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class TiltingPlane(Vec a)
{
    [Dimension] int N => a.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => Dot(a + 0.2 * x, y) == 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Simplices(int count, int size)
{
    [Dimension] int N => count * size;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && All(count, p => Sum(size, k => y[p * size + k]) == 1);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Polyhedron(Mat a, Vec b, int n, double s)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => s * (a * y) <= s * (b + 0.01 * x[0]);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class TurningPolyhedron(Mat a, int rows, int n)
{
    [Dimension] int N => n;
    [ConstraintMap]
    bool K(Vec x, Vec y) =>
        y >= -2 && All(rows, r => Sum(n, j => (a[r, j] + 0.1 * x[j]) * y[j]) <= 1);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class DenseRows(Vec a, Vec b)
{
    [Dimension] int N => a.Length;
    [ConstraintMap]
    bool K(Vec x, Vec y) =>
        y >= 0 && y <= 1 && Sum(y) == 0.3 * N && Dot(a, y) <= 0.3 * Sum(a) && Dot(b, y) <= 0.3 * Sum(b) + 0.1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Chain(int n, double limit)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= -limit && y <= limit && All(n - 1, i => y[i] <= y[i + 1]);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Transport(int side, double demand)
{
    [Dimension] int N => side * side;
    [ConstraintMap]
    bool K(Vec x, Vec y) =>
        y >= 0 && All(side, i => Sum(side, j => y[i * side + j]) == 1) && All(side, j => Sum(side, i => y[i * side + j]) == demand);
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Network(Mat incidence, Vec supply, int arcs)
{
    [Dimension] int N => arcs;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && y <= 1 && incidence * y == supply;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class UnderCeiling(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => All(n - 1, i => y[i] <= y[n - 1]) && y[n - 1] <= 0.5;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class Diamond(Vec w, Vec c, double s)
{
    [Dimension] int N => w.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => s * Norm1(w * (y - c)) <= s && y >= c - 0.3;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class CutDiamond(Vec a)
{
    [Dimension] int N => a.Length;
    [ConstraintMap] bool K(Vec x, Vec y) => Norm1(y) <= 1 && Dot(a, y) <= 0.1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class TotalVariation(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => Sum(n - 1, i => Math.Abs(y[i + 1] - y[i])) <= 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}

[QepProblem]
public partial class PositiveParts(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => Sum(Max(y, 0)) <= 1;
    [Operator] Vec F(Vec y) => y - Vec.From(N, i => 2 * Math.Cos(i));
}
