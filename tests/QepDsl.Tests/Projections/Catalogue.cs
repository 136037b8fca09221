using MathNet.Numerics.LinearAlgebra;
using QepDsl.Tests.Projections.Sets;

namespace QepDsl.Tests.Projections;

/// <summary>Non-empty sets of every kind, made from random data, a size and a factor for their constraints.</summary>
internal static class Catalogue
{
    public static Dictionary<string, Func<Random, int, double, IQepProblem>> Sets { get; } = new()
    {
        [nameof(MovingBox)] = (r, n, _) => new MovingBox(r.Vector(n, -1, 1)),
        [nameof(BoxByAbs)] = (r, n, _) => new BoxByAbs(r.Vector(n, -1, 1)),
        [nameof(Simplex)] = (_, n, _) => new Simplex(n),
        [nameof(Budget)] = (r, n, s) => new Budget(r.Vector(n, -2, 2), s),
        [nameof(TiltingPlane)] = (r, n, _) => new TiltingPlane(r.Vector(n, 1, 2)),
        [nameof(Simplices)] = (_, n, _) => new Simplices(n, 3),
        [nameof(Polyhedron)] = (r, n, s) => new Polyhedron(new Mat(r.Matrix(2 * n, n)), r.Vector(2 * n, 0.1, 1), n, s),
        [nameof(TurningPolyhedron)] = (r, n, _) => new TurningPolyhedron(new Mat(r.Matrix(n, n)), n, n),
        [nameof(DenseRows)] = (r, n, _) => new DenseRows(r.Vector(n, 0, 1), r.Vector(n, -1, 1)),
        [nameof(Chain)] = (_, n, _) => new Chain(n, 0.5),
        [nameof(Transport)] = (_, n, _) => new Transport(1 + (int)Math.Sqrt(n), 1),
        [nameof(Network)] = (r, n, _) => Grid(r, 2 + (int)Math.Sqrt(n / 2)),
        [nameof(UnderCeiling)] = (_, n, _) => new UnderCeiling(n),
        [nameof(Diamond)] = (r, n, s) => new Diamond(r.Vector(n, 0.5, 2), r.Vector(n, -1, 1), s),
        [nameof(CutDiamond)] = (r, n, _) => new CutDiamond(r.Vector(n, -1, 1)),
        [nameof(TotalVariation)] = (_, n, _) => new TotalVariation(n),
        [nameof(PositiveParts)] = (_, n, _) => new PositiveParts(n),
        [nameof(NormBall)] = (r, n, _) => new NormBall(r.Vector(n, -1, 1), 0.7),
        [nameof(SquaredBall)] = (r, n, s) => new SquaredBall(r.Vector(n, -1, 1), s),
        [nameof(ExpandedBall)] = (r, n, _) => new ExpandedBall(r.Vector(n, -1, 1)),
        [nameof(BallInBox)] = (r, n, s) => new BallInBox(r.Vector(n, -1, 1), s),
        [nameof(Discs)] = (_, n, _) => new Discs(n),
        [nameof(AxisEllipsoid)] = (r, n, s) => new AxisEllipsoid(Exp(r.Vector(n, -5, 5)), s),
        [nameof(ImageEllipsoid)] = (r, n, s) => new ImageEllipsoid(new Mat(r.Matrix(n + 2, n)), r.Vector(n + 2, -1, 1), n, s),
        [nameof(FormEllipsoid)] = (r, n, s) => new FormEllipsoid(new Mat(Definite(r, n)), r.Vector(n, -1, 1), s),
        [nameof(BoxedEllipsoid)] = (r, n, _) => new BoxedEllipsoid(new Mat(Definite(r, n)), n),
        [nameof(IceCream)] = (_, n, s) => new IceCream(n + 1, s),
        [nameof(SkewCone)] = (r, n, _) => new SkewCone(new Mat(r.Matrix(n, n + 1)), r.Vector(n + 1, -2, 2)),
        [nameof(CutCone)] = (_, n, _) => new CutCone(n + 1),
        [nameof(Paraboloid)] = (_, n, _) => new Paraboloid(n + 1),
        [nameof(Lens)] = (r, n, s) => new Lens(r.Vector(n, -1, 1) / Math.Sqrt(n), 1.05, s),
        [nameof(BallOnPlane)] = (_, n, _) => new BallOnPlane(n),
        [nameof(Exponentials)] = (_, n, s) => new Exponentials(n, s),
        [nameof(LogSumExp)] = (_, n, _) => new LogSumExp(n),
        [nameof(Logarithms)] = (_, n, s) => new Logarithms(n, s),
        [nameof(ShiftedLogarithms)] = (_, n, _) => new ShiftedLogarithms(n),
        [nameof(Roots)] = (_, n, _) => new Roots(n),
        [nameof(CobbDouglas)] = (_, n, _) => new CobbDouglas(n),
        [nameof(ChainedDiscs)] = (_, n, _) => new ChainedDiscs(n),
        [nameof(Entropy)] = (_, n, _) => new Entropy(n + 1),
        [nameof(Quartics)] = (_, n, _) => new Quartics(n, 3),
        [nameof(Smoothness)] = (_, n, _) => new Smoothness(n),
        [nameof(ElasticNet)] = (_, n, _) => new ElasticNet(n),
        [nameof(TwoFoci)] = (r, n, _) => new TwoFoci(r.Vector(n, -1, 1)),
        [nameof(MaximumOfBalls)] = (r, n, _) => new MaximumOfBalls(r.Vector(n, -1, 1)),
    };

    /// <summary>The sets whose projections may lie where a row has no gradient.</summary>
    public static HashSet<string> Kinked { get; } =
    [
        nameof(Diamond), nameof(CutDiamond), nameof(TotalVariation), nameof(PositiveParts), nameof(IceCream), nameof(SkewCone), nameof(CutCone),
        nameof(Roots), nameof(Entropy), nameof(ElasticNet), nameof(MaximumOfBalls),
    ];

    public static Matrix<double> Definite(Random random, int size)
    {
        Matrix<double> root = Matrix<double>.Build.DenseOfArray(random.Matrix(size, size));
        return root.TransposeThisAndMultiply(root) + (0.05 * Matrix<double>.Build.DenseIdentity(size));
    }

    /// <summary>
    /// Flow conservation on a square grid. Its rows sum to zero, and its supplies come from a flow with many arcs at a
    /// bound.
    /// </summary>
    private static Network Grid(Random random, int side)
    {
        int arcs = 2 * side * (side - 1), arc = 0;
        Matrix<double> incidence = Matrix<double>.Build.Sparse(side * side, arcs);
        for (int node = 0; node < side * side; node++)
        {
            if (node % side < side - 1) (incidence[node, arc], incidence[node + 1, arc++]) = (1, -1);
            if (node / side < side - 1) (incidence[node, arc], incidence[node + side, arc++]) = (1, -1);
        }

        return new Network(
            new Mat(incidence), incidence * Vector<double>.Build.Dense(arcs, _ => Math.Clamp(random.Between(-0.5, 1.5), 0, 1)), arcs);
    }
}
