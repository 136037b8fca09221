using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;
using QepDsl.Projections;
using QepDsl.Projections.Groups;
using QepDsl.Tests.Projections.Sets;
using static QepDsl.Tests.Projections.PlacedSet;

namespace QepDsl.Tests.Projections;

/// <summary>Projections against answers found by other means.</summary>
public class OracleTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(16)]
    [InlineData(1031)]
    public void The_simplex_agrees_with_sorting(int n)
    {
        Vec point = new Random(n).Vector(n, -1, 1);
        double level = point.OrderDescending().Select((_, k) => (point.OrderDescending().Take(k + 1).Sum() - 1) / (k + 1)).Max();
        AssertNear(Max(point - level, 0), new PlacedSet(new Simplex(n)).Project(point), 1e-14);
    }

    [Theory]
    [InlineData(9)]
    [InlineData(4000)]
    public void A_monotone_chain_agrees_with_pooling_adjacent_violators(int n)
    {
        Vec point = new Random(n).Vector(n, -1, 1) + Vec.From(n, i => Math.Sin(9.0 * i / n));
        Stack<(double Sum, int Count)> pools = [];
        foreach (double entry in point)
        {
            (double sum, int count) = (entry, 1);
            for (; pools.TryPeek(out (double Sum, int Count) last) && last.Sum / last.Count > sum / count; pools.Pop())
                (sum, count) = (sum + last.Sum, count + last.Count);
            pools.Push((sum, count));
        }

        Vec expected = [.. pools.Reverse().SelectMany(pool => Enumerable.Repeat(Math.Clamp(pool.Sum / pool.Count, -0.3, 0.3), pool.Count))];
        AssertNear(expected, new PlacedSet(new Chain(n, 0.3)).Project(point), 1e-11);
    }

    [Fact]
    public void A_polyhedron_agrees_with_trying_every_face()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            Matrix<double> a = Matrix<double>.Build.DenseOfArray(random.Matrix(6, 3));
            Vector<double> b = random.Vector(6, 0, 1).ToMathNet(), p = random.Vector(3, -4, 4).ToMathNet();
            Vector<double> expected = Enumerable.Range(1, 63).Where(face => int.PopCount(face) <= 3)
                .Select(face => Matrix<double>.Build.DenseIdentity(6).EnumerateRows().Where((_, row) => (face >> row) % 2 == 1))
                .Select(Matrix<double>.Build.DenseOfRowVectors)
                .Select(pick => p - ((pick * a).Transpose() * (pick * a).TransposeAndMultiply(pick * a).Solve(pick * ((a * p) - b))))
                .Append(p)
                .Where(y => ((a * y) - b).Maximum() <= 1e-12).MinBy(y => (y - p).L2Norm())!;
            AssertNear(expected, new PlacedSet(new Polyhedron(new Mat(a), b, 3, 1)).Project(p), 1e-11);
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(20)]
    public void Kinked_rows_agree_with_their_proximal_maps(int n)
    {
        Vec p = new Random(n).Vector(n, -3, 3) + 0.5;
        Vec Shrunk(double t) => (p - Min(Max(p, -t), t)) / (1 + (2 * t));
        Vec Lowered(double t) => Min(p, Max(p - t, 0));
        AssertNear(Shrunk(Root(t => Norm1(Shrunk(t)) + SumOfSquares(Shrunk(t)) - 1)), new PlacedSet(new ElasticNet(n)).Project(p), 1e-10);
        AssertNear(Lowered(Root(t => Sum(Max(Lowered(t), 0)) - 1)), new PlacedSet(new PositiveParts(n)).Project(p), 1e-10);
    }

    [Fact]
    public void The_polar_of_a_cone_goes_to_its_tip()
    {
        for (int seed = 0; seed < 20 * Draw.Effort; seed++)
        {
            var random = new Random(seed);
            int n = 2 + (seed % 7);
            Matrix<double> a = Matrix<double>.Build.DenseOfArray(random.Matrix(n - 1, n));
            Vec c = random.Vector(n, -2, 2);
            Vec inside = a.TransposeThisAndMultiply(random.NextDouble() * random.Vector(n - 1, -1, 1).ToMathNet().Normalize(2));
            AssertNear(0 * c, new PlacedSet(new SkewCone(new Mat(a), c)).Project(inside - c, context: $"seed {seed}"), 1e-10);
        }
    }

    [Fact]
    public void A_domain_that_no_bound_states_gives_the_same_point_or_none()
    {
        AssertNear([0, 5], new PlacedSet(new BareRoots(2)).Project([-1, 5]), 1e-10);
        for (int seed = 0; seed < 20 * Draw.Effort; seed++)
        {
            Vec point = new Random(seed).Vector(2 + (seed % 5), -2, 2);
            ProjectionOutcome outcome = new PlacedSet(new BareRoots(point.Length)).TryProject(point, out Vec y);
            if (outcome == ProjectionOutcome.Ok) AssertNear(new PlacedSet(new Roots(point.Length)).Project(point), y, 1e-10, $"seed {seed}");
            else Assert.Equal(ProjectionOutcome.Failed, outcome);
        }
    }

    [Fact]
    public void A_convex_set_with_a_row_that_is_not_convex_is_still_met_at_its_nearest_point() =>
        AssertNear([2, 0.5], new PlacedSet(new Hyperbola()).Project([2 - (0.1 * 0.5), 0.5 - (0.1 * 2)]), 1e-11);

    [Theory]
    [InlineData(nameof(Simplices), nameof(Kernel.Row), 5)]
    [InlineData(nameof(Discs), nameof(Kernel.AlignedEllipsoid), 5)]
    [InlineData(nameof(BallInBox), nameof(Kernel.AlignedEllipsoid), 1)]
    [InlineData(nameof(Diamond), nameof(Kernel.Diamond), 1)]
    [InlineData(nameof(ImageEllipsoid), nameof(Kernel.Ellipsoid), 1)]
    [InlineData(nameof(FormEllipsoid), nameof(Kernel.Ellipsoid), 1)]
    [InlineData(nameof(IceCream), nameof(Kernel.Cone), 1)]
    [InlineData(nameof(Quartics), nameof(Kernel.Program), 5)]
    public void Each_group_gets_its_cheapest_kernel(string name, string kernel, int groups)
    {
        var set = new PlacedSet(Catalogue.Sets[name](new Random(1), 5, 1));
        set.Project(set.X + 3);
        Assert.Equal(Enumerable.Repeat(kernel, groups), set.Projector.Kernels().Select(chosen => chosen.ToString()));
    }

    private static double Root(Func<double, double> function) => Bisection.FindRoot(function, 0, 10, 1e-14, 200);
}
