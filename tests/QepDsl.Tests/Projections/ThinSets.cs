namespace QepDsl.Tests.Projections.Sets;

// Sets that their data can make empty or a single point.

[QepProblem]
public partial class Interval(double a, double b)
{
    [Dimension] int N => 3;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= a && y <= b;
    [Operator] Vec F(Vec y) => y;
}

[QepProblem]
public partial class UpToOne
{
    [Dimension] int N => 1;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= x && y <= 1;
    [Operator] Vec F(Vec y) => y;
}

[QepProblem]
public partial class Corner(double a, double b, double total)
{
    [Dimension] int N => 2;
    [ConstraintMap] bool K(Vec x, Vec y) => y[0] >= a && y[1] >= b && y[0] + y[1] <= total;
    [Operator] Vec F(Vec y) => y;
}

[QepProblem]
public partial class CornerTwice(double a, double b, double total)
{
    [Dimension] int N => 2;
    [ConstraintMap] bool K(Vec x, Vec y) => y[0] >= a && y[1] >= b && y[0] + y[1] <= total && Sum(2 * y) <= 2 * total;
    [Operator] Vec F(Vec y) => y;
}

[QepProblem]
public partial class SharedQuota(int n)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && All(n, i => y[i] + Sum(x) - x[i] <= 0.3);
    [Operator] Vec F(Vec y) => y;
}

[QepProblem]
public partial class Nowhere
{
    [Dimension] int N => 2;
#pragma warning disable QEP307 // Empty on purpose.
    [ConstraintMap] bool K(Vec x, Vec y) => y <= 1 && Math.Sqrt(y[0] - 2) + Math.Log(y[1]) >= 1;
#pragma warning restore QEP307
    [Operator] Vec F(Vec y) => y;
}

[QepProblem]
public partial class BallAtCorner(double r)
{
    [Dimension] int N => 2;
    [ConstraintMap] bool K(Vec x, Vec y) => y[0] >= 0.6 && y[1] >= 0.8 && Norm(y) <= r;
    [Operator] Vec F(Vec y) => y;
}

[QepProblem]
public partial class DiamondAtCorner(double r)
{
    [Dimension] int N => 2;
    [ConstraintMap] bool K(Vec x, Vec y) => y[0] >= 0.6 && y[1] >= 0.8 && Norm1(y) <= r;
    [Operator] Vec F(Vec y) => y;
}

[QepProblem]
public partial class Grazing(int n, double level)
{
    [Dimension] int N => n;
    [ConstraintMap] bool K(Vec x, Vec y) => Sum(Exp(y)) <= n && Sum(y) >= level;
    [Operator] Vec F(Vec y) => y;
}

[QepProblem]
public partial class Vanishing
{
    [Dimension] int N => 2;
    [ConstraintMap] bool K(Vec x, Vec y) => x[0] * y[0] <= 2 * x[1] && Sum(y) <= 10;
    [Operator] Vec F(Vec y) => y;
}
