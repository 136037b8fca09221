using MathNet.Numerics.LinearAlgebra;
using PaperExamples;
using QepDsl.Tests.Paper;
using static QepDsl.Evidence;
using static QepDsl.Hypothesis;

namespace QepDsl.Tests.Hypotheses;

public class HypothesisTests
{
    public static TheoryData<int> Seeds => [0, 1, 2, 3, 4];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Example_1_is_not_monotone(int seed)
    {
        HypothesisReport report = new Example1().CheckHypotheses(seed);
        Has(Refuted, report, Monotone, MonotoneBifunction, StronglyMonotone);
        Has(Proved, report, Convex, ConvexSets);
        static double F(Vec x, Vec y) => x[0] * (y[1] - x[1]) + y[0] * (y[0] - x[0]);
        (Vec u, Vec v) = (report[MonotoneBifunction].Witness[0], report[MonotoneBifunction].Witness[1]);
        Assert.True(F(u, v) + F(v, u) > 0);
        Assert.All([u, v], y => Assert.Contains(Enumerable.Range(-1000, 2001).Select(k => k / 1000.0), t => Norm(y - [t, 3 + t * t]) <= 1.001));
        Assert.False(report.Algorithm2.IsGuaranteed || report.Algorithm3.IsGuaranteed);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Example_2_is_not_monotone_where_it_lives_and_has_alpha_one(int seed)
    {
        HypothesisReport report = new Example2().CheckHypotheses(seed);
        Has(Refuted, report, Monotone, Contraction, CommonSolution);
        IsExactly(1, report.Alpha);
        Assert.Equal(ConstantSource.Estimated, report.L.Source);
        static Vec F(Vec y) => (Math.Exp(-SumOfSquares(y)) + 0.1) * (Example2.M * y + Example2.P);
        (Vec u, Vec v) = (report[Monotone].Witness[0], report[Monotone].Witness[1]);
        Assert.True(Dot(F(u) - F(v), u - v) < 0);
        Assert.Equal(-0.352, -0.4 * (F([-1.4, 0, 0, 0, 0]) - F([-1, 0, 0, 0, 0]))[0], 1e-3);

        // y is in K(C) if −y is within ½ of C, whose nearest point is max(−y − t, 0) for some t ≥ 0.
        Assert.All([u, v], y => Assert.Contains(Enumerable.Range(0, 20_000).Select(k => Max(-y - k / 1e4, 0)), x => Sum(x) <= 1 && Norm(x + y) <= 0.501));
    }

    [Fact]
    public void The_contractive_case_has_exact_constants_and_a_guarantee()
    {
        HypothesisReport report = new ContractiveCase().CheckHypotheses();
        IsExactly(1.67565, report.Mu, 1e-5);
        IsExactly(9.14960, report.L, 1e-5);
        IsExactly(0.1, report.Alpha);
        Has(Refuted, report, CommonSolution);
        Assert.Equal((true, false), (report.Algorithm2.IsGuaranteed, report.Algorithm3.IsGuaranteed));
        Assert.Contains("μ = 1.67565 (exact)", report.ToString());
        Assert.Equal(Enum.GetValues<Hypothesis>(), report.Findings.Select(finding => finding.Hypothesis));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(10_000)]
    public void Example_3_has_a_guarantee_for_Algorithm_3_alone(int n)
    {
        HypothesisReport report = new Example3(n).CheckHypotheses();
        IsExactly(2, report.Mu);
        IsExactly(4.0 / 3, report.Alpha);
        Has(Refuted, report, Contraction);
        Has(Proved, report, [MonotoneBifunction, .. report.Algorithm3.Hypotheses.Select(finding => finding.Hypothesis)]);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Samples_neither_prove_nor_refute_what_is_true(int seed) => Assert.All(
        new IQepProblem[] { new Example4(5, asPrinted: true), new Example4(5, asPrinted: false), new NonsmoothCase(), new Cubic(0, 0) },
        problem =>
        {
            HypothesisReport report = problem.CheckHypotheses(seed);
            Has(Unknown, report, Monotone, Lipschitz);
            Assert.All([ZeroOnDiagonal, Convex, MonotoneBifunction, NonEmptySets], hypothesis =>
                Assert.False(report[hypothesis].Evidence == Refuted, $"{report}"));
            Assert.Equal((ConstantSource.Estimated, false), (report.Mu.Source, report.Algorithm2.IsGuaranteed || report.Algorithm3.IsGuaranteed));
        });

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(1e9)]
    public void Mu_comes_from_the_symmetric_part(double scale)
    {
        // Both eigenvalues of this Jacobian are 1, and those of its symmetric part are −1 and 3.
        HypothesisReport report = new AffineOnBox(new(new double[,] { { scale, 4 * scale }, { 0, scale } }), [0, 0], 0, 1).CheckHypotheses();
        IsExactly(-scale, report.Mu, 1e-12 * scale);
        IsExactly((2 + Math.Sqrt(5)) * scale, report.L, 1e-12 * scale);
        Has(Refuted, report, Monotone);
    }

    [Fact]
    public void A_rotation_is_monotone_but_not_strongly()
    {
        HypothesisReport report = new AffineOnBox(new(new double[,] { { 0, 1 }, { -1, 0 } }), [0, 0], 0, 1).CheckHypotheses();
        Has(Refuted, report, StronglyMonotone);
        Assert.True(report.Algorithm3.IsGuaranteed);
    }

    [Fact]
    public void F_may_be_monotone_where_f_is_not()
    {
        HypothesisReport report = new Bent(1, 0, 100).CheckHypotheses();
        Has(Proved, report, StronglyMonotone, Convex);
        Has(Refuted, report, MonotoneBifunction);
    }

    [Fact]
    public void A_refutation_must_lie_in_K()
    {
        Has(Unknown, new OnALine(1).CheckHypotheses(), Monotone, StronglyMonotone);
        Has(Refuted, new OnALine(-1).CheckHypotheses(), Monotone);

        HypothesisReport report = new Cubic(-1, 0.5).CheckHypotheses();
        Has(Refuted, report, Convex, ZeroOnDiagonal);
        Assert.InRange(report[Convex].Witness[1][0] + report[Convex].Witness[2][0], -2, 0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_translate_has_the_norm_of_its_matrix_for_alpha(bool isRound)
    {
        double[,] t = { { 0.1, 0.3, 0 }, { -0.2, 0, 0.1 }, { 0, 0.4, 0.2 } };
        HypothesisReport report = new Carried(new(t), isRound).CheckHypotheses();
        IsExactly(Matrix<double>.Build.DenseOfArray(t).L2Norm(), report.Alpha, 1e-10);
        Assert.True(report.Algorithm2.IsGuaranteed, $"{report}");
    }

    [Fact]
    public void A_set_that_changes_shape_has_an_estimated_alpha()
    {
        HypothesisReport report = new Stretched(reach: 1).CheckHypotheses();
        Assert.Equal(ConstantSource.Estimated, report.Alpha.Source);
        Assert.InRange(report.Alpha.Value, 0.19, 0.2 + 1e-6);
        Has(Proved, report, NonEmptySets, ContinuousMap);
        Has(Unknown, report, Contraction);
    }

    [Fact]
    public void An_empty_K_comes_with_its_x_and_its_constraints()
    {
        Finding finding = new Stretched(reach: 6).CheckHypotheses()[NonEmptySets];
        Assert.InRange(finding.Witness[0][0], 5, 6);
        Assert.Contains("Sum(y) <= 1 - 0.2 * x[0]", finding.Reason);
        Has(Refuted, new Stretched(reach: -1).CheckHypotheses(), NonEmptySets, CommonSolution);
    }

    [Fact]
    public void A_distance_leaves_both_theorems_open()
    {
        HypothesisReport report = new Bidders(isTied: false).CheckHypotheses();
        Has(Proved, report, Monotone, Convex, CommonSolution);
        Has(Unknown, report, NonExpansiveProjection);
        Assert.False(report.Algorithm2.IsGuaranteed || report.Algorithm3.IsGuaranteed);
    }

    [Fact]
    public void Large_problems_get_estimates_unless_their_spectrum_is_simple()
    {
        HypothesisReport chain = new Chain(4000, 3).CheckHypotheses(), game = new Oligopoly(2000).CheckHypotheses();
        Assert.Equal((ConstantSource.Estimated, ConstantSource.Estimated), (chain.Mu.Source, chain.L.Source));
        Check.Near([1, 5], [chain.Mu.Value, chain.L.Value], 0.01);
        IsExactly(0.01, chain.Alpha);
        Has(Unknown, chain, Monotone);
        Has(Refuted, new Chain(2000, 1.9).CheckHypotheses(), Monotone);
        IsExactly(1, game.Mu, 1e-9);
        Assert.Equal(2001, game.L.Value, 1e-6);
    }

    [Fact]
    public void The_same_seed_gives_the_same_report() =>
        Assert.Equal(new Example2().CheckHypotheses(7).ToString(), new Example2().CheckHypotheses(7).ToString());

    private static void Has(Evidence evidence, HypothesisReport report, params Hypothesis[] hypotheses) =>
        Assert.All(hypotheses, hypothesis =>
            Assert.True(report[hypothesis].Evidence == evidence, $"Expected {evidence}, but got {report[hypothesis]}"));

    private static void IsExactly(double expected, ProblemConstant constant, double accuracy = 1e-12)
    {
        Assert.Equal(ConstantSource.Exact, constant.Source);
        Assert.Equal(expected, constant.Value, accuracy);
    }
}
