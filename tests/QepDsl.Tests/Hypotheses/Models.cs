namespace QepDsl.Tests.Hypotheses;

/// <summary>K(x) is a polytope, or with <c>isRound</c> an ellipsoid, carried along by Tx.</summary>
[QepProblem]
internal sealed partial class Carried(Mat t, bool isRound)
{
    [Dimension] private const int N = 3;
    [Operator] private Vec F(Vec y) => y - 1;

    [ConstraintMap]
    private bool K(Vec x, Vec y)
    {
        Vec z = y - t * x;
        return isRound ? z[0] * z[0] + 4 * z[1] * z[1] + 9 * Math.Pow(z[2] + z[0], 2) <= 1 : z >= 0 && Sum(z) <= 1 && 1e6 * (z[0] - z[1]) <= 1e5;
    }
}

/// <summary>One side of the simplex moves, so K is affine in x but no translate.</summary>
[QepProblem]
internal sealed partial class Stretched(double reach)
{
    [Dimension] private const int N = 2;
    [FeasibleSet] private bool C(Vec x) => x >= 0 && x <= reach;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && Sum(y) <= 1 - 0.2 * x[0];
    [Operator] private Vec F(Vec y) => y - 1;
}

/// <summary>F is not monotone on the plane. K is the diagonal, along which it is, or else the other diagonal.</summary>
[QepProblem]
internal sealed partial class OnALine(double sign)
{
    [Dimension] private const int N = 2;
    [ConstraintMap] private bool K(Vec x, Vec y) => y[0] == sign * y[1];
    [Operator] private Vec F(Vec y) => [y[1], y[0]];
}

/// <summary>y³ is convex on y ≥ 0 only.</summary>
[QepProblem]
internal sealed partial class Cubic(double floor, double offset)
{
    [Dimension] private const int N = 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= floor && y <= 2;
    [Bifunction] private double F(Vec x, Vec y) => Math.Pow(y[0], 3) - Math.Pow(x[0], 3) + offset;
}

/// <summary>The Jacobian is tridiagonal, with eigenvalues diagonal − 2cos(kπ/(n + 1)).</summary>
[QepProblem]
internal sealed partial class Chain(int n, double diagonal)
{
    [Dimension] private int N => n;
    [ConstraintMap] private bool K(Vec x, Vec y) => Norm(y - 0.01 * x) <= 1;
    [Operator] private Vec F(Vec y) => Vec.From(n, i => diagonal * y[i] - (i > 0 ? y[i - 1] : 0) - (i < n - 1 ? y[i + 1] : 0));
}

/// <summary>The Jacobian is I + 11ᵀ.</summary>
[QepProblem]
internal sealed partial class Oligopoly(int n)
{
    [Dimension] private int N => n;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0;
    [Payoff] private double Profit(int i, Vec q) => (100 - Sum(q)) * q[i];
}
