using QepDsl.Projections;
using static QepDsl.Tests.Projections.PlacedSet;

namespace QepDsl.Tests.Projections;

public partial class SlopeProjectorTests
{
    [Fact]
    public void Slopes_land_in_their_sets_and_the_derivative_matches_differences()
    {
        var projector = new SlopeProjector();
        projector.Bind(Read(new Kinks(4)));
        Assert.Equal(2, projector.Runs.Count);
        for (int seed = 0; seed < 50; seed++)
        {
            var random = new Random(seed);
            Vec point = random.NextDouble() * random.Vector(projector.Count, -2, 2), direction = random.Vector(projector.Count, -1, 1);
            Vec slopes = Project(point);
            Assert.True(Abs(slopes) <= 1);
            foreach ((int first, int count, bool isBall) in projector.Runs)
            {
                Vec run = slopes[first..(first + count)];
                Assert.True(isBall ? Norm(run) <= 1 + 1e-15 : run >= 0 && Math.Abs(Sum(run) - 1) <= 1e-15);
            }

            Assert.True(Dot(point - slopes, Project(direction) - slopes) <= 1e-14);
            double[] derivative = new double[projector.Count];
            projector.Derivative(point.AsSpan(), direction.AsSpan(), derivative);
            AssertNear((Project(point + (1e-7 * direction)) - Project(point - (1e-7 * direction))) / 2e-7, derivative, 1e-7);
        }

        Vec Project(Vec point)
        {
            double[] entries = point.ToArray();
            projector.Project(entries, entries);
            return entries;
        }
    }

    [QepProblem]
    internal sealed partial class Kinks(int n)
    {
        [Dimension] int N => n;
        [Bifunction] double F(Vec x, Vec y) => Phi(y) - Phi(x);

        static double Phi(Vec y) => Norm1(y) + Norm(y - 1) + Max(y);
    }
}
