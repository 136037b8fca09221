using QepDsl.Projections;
using QepDsl.Tests.Projections.Sets;
using static QepDsl.Tests.Projections.PlacedSet;

namespace QepDsl.Tests.Projections;

/// <summary>Empty sets, single points, and points very far away.</summary>
public class ThinSetTests
{
    [Fact]
    public void Crossed_bounds_are_named_as_written() => Assert.Equal(
        "K is empty: `y >= a` (variable 0) and `y <= b` (variable 0) cannot hold together.",
        new PlacedSet(new Interval(2.000001, 2)).Refusal(ProjectionOutcome.Empty));

    [Fact]
    public void A_moving_set_says_where_it_is_empty_and_recovers()
    {
        var set = new PlacedSet(new UpToOne()) { X = [3] };
        Assert.StartsWith("K is empty at x = 3: `y >= x` and `y <= 1`", set.Refusal(ProjectionOutcome.Empty));
        set.X = [0.75];
        Assert.Equal([0.75], set.Project([0]));
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0.1, 0.2, 0.3)]
    [InlineData(1e8 + 0.1, -1e8 + 0.2, 0.3)]
    public void A_corner_that_is_empty_only_by_rounding_is_a_point(double a, double b, double total)
    {
        AssertNear([a, b], new PlacedSet(new Corner(a, b, total)).Project([1, 1]), 1e-15 * (1 + a));
        AssertNear([a, b], new PlacedSet(new CornerTwice(a, b, total)).Project([1, 1]), 1e-15 * (1 + a));
    }

    [Fact]
    public void A_corner_that_misses_by_a_little_is_empty()
    {
        foreach (IQepProblem problem in (IQepProblem[])[new Corner(0.1, 0.2, 0.3 - 1e-10), new CornerTwice(0.1, 0.2, 0.3 - 1e-10)])
        {
            string message = new PlacedSet(problem).Refusal(ProjectionOutcome.Empty);
            Assert.All(["`y[0] >= a`", "`y[1] >= b`", "total`"], text => Assert.Contains(text, message));
        }
    }

    [Fact]
    public void A_quota_that_rivals_use_up_leaves_zero() =>
        Assert.Equal(0, new PlacedSet(new SharedQuota(3)) { X = [0.1, 0.2, 0] }.Project([1, 1, 1])[2]);

    [Fact]
    public void Infinite_bounds_equal_bounds_and_a_ball_of_radius_zero_are_valid()
    {
        Assert.Equal([1, -2, 3], new PlacedSet(new Interval(double.NegativeInfinity, double.PositiveInfinity)).Project([1, -2, 3]));
        Assert.Equal([2, 2, 2], new PlacedSet(new Interval(2, 2)).Project([1, -2, 3]));
        Assert.Equal([1, 2], new PlacedSet(new NormBall([1, 2], 0)).Project([5, 5]));
        Assert.Equal([5, 5], new PlacedSet(new NormBall([1, 2], double.PositiveInfinity)).Project([5, 5]));
        Assert.Equal([5, 5], new PlacedSet(new CornerTwice(0, 0, double.PositiveInfinity)).Project([5, 5]));
        Assert.Contains("<= r`", new PlacedSet(new NormBall([1, 2], -1e-6)).Refusal(ProjectionOutcome.Empty));
    }

    [Theory]
    [InlineData(1e17)]
    [InlineData(1e150)]
    public void A_distant_point_loses_no_digits(double far)
    {
        Assert.Equal([1, 0, 0], new PlacedSet(new Simplex(3)).Project([far, 0, 0]));
        Assert.Equal([1, 0, 0, 0, 0.5, 0.5], new PlacedSet(new Simplices(2, 3)).Project([far, 0, 0, -far, far, far]));
        AssertNear([0.6, 0.8], new PlacedSet(new NormBall([0, 0], 1)).Project([3 * far, 4 * far]), 1e-15);
        AssertNear([0.6, 0.8], new PlacedSet(new Discs(1)).Project([3 * far, 4 * far]), 1e-15);
        AssertNear([1, 0], new PlacedSet(new CornerTwice(0, 0, 1)).Project([far, 0]), 1e-15);
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e9)]
    public void A_point_far_outside_a_rows_range_or_domain_is_projected(double far)
    {
        AssertNear([0, 0, 0], new PlacedSet(new Exponentials(3, 1)).Project([far, far, far]), 1e-10);
        AssertNear([1, 1, 1], new PlacedSet(new Logarithms(3, 1)).Project([-far, -far, -far]), 1e-10);
        AssertNear([0, far], new PlacedSet(new Roots(2)).Project([-1, far]), 1e-10);
    }

    [Fact]
    public void Balls_that_touch_are_told_apart_from_balls_that_do_not()
    {
        // Rounding in the radius alone opens a lens about 1e-8 wide.
        AssertNear([0, 0], new PlacedSet(new Lens([0.6, 0.8], 1, 1)).Project([2, -1]), 1e-6);
        string message = new PlacedSet(new Lens([0.6, 0.8], 1 - 1e-6, 1)).Refusal(ProjectionOutcome.Empty);
        Assert.All(["Norm(y - c)", "SumOfSquares(y + c)"], text => Assert.Contains(text, message));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void Supply_that_falls_short_of_demand_is_empty(int side) =>
        Assert.Contains("== demand` (rows 0, 1, 2", new PlacedSet(new Transport(side, 1 + 1e-6)).Refusal(ProjectionOutcome.Empty));

    [Fact]
    public void A_ball_that_touches_a_box_is_a_point()
    {
        AssertNear([0.6, 0.8], new PlacedSet(new BallAtCorner(1)).Project([5, -5]), 1e-7);
        AssertNear([0.6, 0.8], new PlacedSet(new DiamondAtCorner(1.4)).Project([5, -5]), 1e-15);
        Assert.Contains("`y[1] >= 0.8`", new PlacedSet(new BallAtCorner(1 - 1e-9)).Refusal(ProjectionOutcome.Empty));
        Assert.Contains("`y[1] >= 0.8`", new PlacedSet(new DiamondAtCorner(1.4 - 1e-9)).Refusal(ProjectionOutcome.Empty));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(200)]
    public void A_plane_that_misses_a_curved_set_is_told_apart_from_one_that_grazes_it(int n)
    {
        foreach (double miss in (double[])[10, 1e-2, 1e-7])
        {
            Assert.Contains("Sum(y) >= level", new PlacedSet(new Grazing(n, n * miss)).Refusal(ProjectionOutcome.Empty));
            Vec y = new PlacedSet(new Grazing(n, -n * miss)).Project(Vec.From(n, i => Math.Sin(i + 1)));
            Assert.True(Sum(Exp(y)) <= n * (1 + 1e-12) && Sum(y) >= -n * (miss + 1e-12));
        }

        AssertNear(Vec.From(n, _ => 0), new PlacedSet(new Grazing(n, 0)).Project(Vec.From(n, i => Math.Sin(i + 1))), 1e-5);
    }

    [Fact]
    public void A_row_whose_coefficient_vanishes_either_holds_or_empties_the_set()
    {
        var set = new PlacedSet(new Vanishing()) { X = [2, 0.5] };
        AssertNear([0.5, 3], set.Project([3, 3]), 1e-14);
        set.X = [0, 0.5];
        AssertNear([3, 3], set.Project([3, 3]), 1e-14);
        set.X = [0, -0.5];
        Assert.Contains("x[0] * y[0] <= 2 * x[1]", set.Refusal(ProjectionOutcome.Empty));
    }

    [Fact]
    public void A_row_that_is_nowhere_defined_is_named() =>
        Assert.Contains("Math.Sqrt(y[0] - 2)", new PlacedSet(new Nowhere()).Refusal(ProjectionOutcome.Undefined));

    [Theory]
    [MemberData(nameof(PropertyTests.Names), MemberType = typeof(PropertyTests))]
    public void A_point_that_is_not_finite_is_refused_and_does_no_lasting_harm(string name)
    {
        var set = new PlacedSet(Catalogue.Sets[name](new Random(1), 9, 1));
        Vec expected = set.Project(set.X + 2);
        Assert.Equal(ProjectionOutcome.Undefined, set.TryProject(Vec.From(set.Dimension, i => i == 1 ? double.NaN : 0), out _));
        Assert.Equal(ProjectionOutcome.Undefined, set.TryProject(Vec.From(set.Dimension, i => i == 8 ? double.PositiveInfinity : 0), out _));
        AssertNear(expected, set.Project(set.X + 2), 1e-10);
    }
}
