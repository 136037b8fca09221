namespace QepDsl.Tests.Hypotheses;

public partial class MixedScaleTests
{
    [Fact]
    public void A_tiny_concave_cost_does_not_hide_behind_a_huge_convex_one()
    {
        HypothesisReport report = new TwoCosts(1e9, -1e-9).CheckHypotheses();
        Assert.NotEqual(Evidence.Proved, report[Hypothesis.Convex].Evidence);
        Assert.NotEqual(Evidence.Proved, report[Hypothesis.Monotone].Evidence);
        Assert.False(report.Algorithm3.IsGuaranteed);
    }

    [Fact]
    public void A_tiny_convex_cost_is_not_taken_for_flat()
    {
        Assert.Equal(Evidence.Proved, new TwoCosts(1e9, 1e-9).CheckHypotheses()[Hypothesis.StronglyMonotone].Evidence);
        HypothesisReport flat = new TwoCosts(1e9, 0).CheckHypotheses();
        Assert.Equal(Evidence.Proved, flat[Hypothesis.Monotone].Evidence);
        Assert.Equal(Evidence.Refuted, flat[Hypothesis.StronglyMonotone].Evidence);
    }

    [QepProblem]
    private sealed partial class TwoCosts(double first, double second)
    {
        [Dimension] const int N = 2;
        [ConstraintMap] bool K(Vec x, Vec y) => y >= -1 && y <= 1;
        [Cost] double Cost(int player, Vec y) => (player == 0 ? first : second) * y[player] * y[player];
    }
}
