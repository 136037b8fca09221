using PaperExamples;
using static QepDsl.Tests.Paper.Check;

namespace QepDsl.Tests.Paper;

public class Algorithm2Tests
{
    private static readonly Algorithm2 Given = new() { Mu = 1.675, L = 9.15, Alpha = 0.1 };
    private static readonly Vec Start = [0.1, 0.2, 0.3, 0, -0.1];
    private static readonly Vec Answer = [0.1306726340, -0.2964060167, -0.3106525339, 0.1145145062, 0.1551056587];
    private static readonly Vec FirstIterate = [0.1368050453, -0.3153033821, -0.3408036475, 0.1284786616, 0.1677354693];

    [Fact]
    public void The_first_iterate_takes_71_steps()
    {
        Solution solution = new ContractiveCase().Solve(new() { Method = Given, Start = Start, MaxIterations = 1 });
        Assert.Equal(71, solution.Bounds!.N);
        Near(FirstIterate, solution.Y, 2e-10);
    }

    [Fact]
    public void Three_steps_give_another_first_iterate_and_no_bound()
    {
        Solution solution = new ContractiveCase().Solve(new() { Method = Given with { N = 3 }, Start = Start, MaxIterations = 1 });
        Near([0.1284336060, -0.1889087334, -0.0742001288, 0.0089678453, 0.0690533012], solution.Y, 2e-10);
        HasNoBound("N is below", solution);
    }

    [Fact]
    public void The_counts_follow_the_formulas()
    {
        double delta = 1 - 0.1 * 9.15 / 1.675, digits = Math.Log(Norm(Start - FirstIterate) / (1 - delta / 4) / (1e-8 * delta));
        Solution solution = new ContractiveCase().By(Given, Start);
        Reaches(Answer, solution);
        Assert.Equal(delta, solution.Bounds!.Delta, 1e-14);
        Assert.Equal(Math.Ceiling(2 / delta * digits), (double)solution.Bounds.IterationBound!);
        Assert.Equal(Math.Ceiling(10 * (1 + 9.15 / 1.675) / delta * Math.Log(20 * 9.15 / (1.675 * delta)) * digits), (double)solution.Bounds.WorkBound!);
        Assert.InRange(solution.Evaluations, 1, solution.Bounds.WorkBound.Value);
    }

    [Fact]
    public void The_error_bound_holds_at_every_iterate()
    {
        SolveOptions options = new() { Method = Given, Start = Start, KeepHistory = true };
        Solution whole = new ContractiveCase().Solve(options);
        double delta = whole.Bounds!.Delta;
        Assert.True(whole.Iterations > 3);
        for (int k = 1; k <= whole.Iterations; k++)
        {
            Solution part = new ContractiveCase().Solve(options with { MaxIterations = k });
            Vec before = whole.History[k - 1].Y!;
            double bound = part.Bounds!.ErrorBound!.Value;
            Assert.Equal(Norm(before - part.Y) / (delta * (1 - delta / 4)), bound, 1e-12);
            Near(Max(Answer, 0), Max(before, 0), bound);
            Near(Max(Answer, 0), part.X, bound);
        }
    }

    [Fact]
    public void Epsilon_stops_early_without_claiming_success()
    {
        Solution solution = new ContractiveCase().By(Given with { Epsilon = 1e-2 }, Start);
        Assert.Equal(SolveStatus.LimitReached, solution.Status);
        Assert.InRange(solution.Iterations, 1, solution.Bounds!.IterationBound!.Value);
        Near(Max(Answer, 0), solution.X, 1e-2);
    }

    [Fact]
    public void Exact_constants_from_the_check_give_a_bound()
    {
        Solution solution = new ContractiveCase().By(new Algorithm2(), Start);
        Assert.Equal((ConstantSource.Exact, 71), (solution.Bounds!.Mu.Source, solution.Bounds.N));
        Near(Max(Answer, 0), solution.X, solution.Bounds.ErrorBound!.Value);
    }

    [Fact]
    public void Without_a_positive_delta_it_runs_with_alpha_zero_in_the_count()
    {
        Solution solution = new Example2().By(new Algorithm2 { Mu = 0.1676, L = 8.51 }, Start);
        Assert.Equal(SolveStatus.Solved, solution.Status);
        Assert.Equal(Math.Ceiling(2 * (8.51 + 0.1676) / 0.1676 * Math.Log(20 * 8.51 / 0.1676)), solution.Bounds!.N);
        HasNoBound("δ ≤ 0", solution);
    }

    [Fact]
    public void Estimated_constants_give_no_bound() => HasNoBound("estimate", new Example4(1, asPrinted: true).By(new Algorithm2 { Alpha = 0 }));

    [Fact]
    public void Given_constants_that_the_problem_contradicts_give_no_bound()
    {
        HasNoBound("given μ", new ContractiveCase().By(Given with { Mu = 4 }, Start));
        HasNoBound("contract more slowly", new AffineOnBox(new(new double[,] { { 1 } }), [5], 0.9, 0.01).By(new Algorithm2 { Alpha = 0.1 }, [1]));

        // f = φ(y) − φ(x) + x(y − x) meets the Lipschitz-type condition with L = 1, but F(y) = 101y is steeper.
        HasNoBound("given L", new Bent(101, 0, 50).By(new Algorithm2 { Mu = 1, L = 1, Alpha = 0 }, [3]));
    }

    [Fact]
    public void The_Jacobians_constants_hold_only_on_the_operator()
    {
        var problem = new Bent(1, 0, 100);
        Algorithm2 method = new() { Mu = 1, L = 1, Alpha = 0 };
        HasNoBound("OnOperator", problem.Solve(new() { Method = method, Start = [3], MaxIterations = 2 }));
        Solution[] onOperator = [problem.By(method with { OnOperator = true }, [3]), problem.By(new Algorithm2(), [3])];
        Assert.All(onOperator, solution => Near([0], solution.X, solution.Bounds!.ErrorBound!.Value));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_solution_on_a_kink_is_found_but_has_no_bound(bool areGiven)
    {
        Solution solution = new NonsmoothCase().By(areGiven ? Given : new Algorithm2(), Start);
        Reaches(NonsmoothCase.Answer, solution);
        HasNoBound("kinks", solution);
    }

    [Fact]
    public void Curved_bifunctions_follow_the_papers_sums_term_by_term()
    {
        // For Bent, ∂₂f(w, z) = 3w − 1 + 2b(z − w), with b = ½. For Entangled's first variable, it is 3w − 3 + 2b(z − w), b = (1 + w²)/10.
        SolveOptions once = new() { Method = new Algorithm2 { Mu = 2, L = 4, Alpha = 0, N = 4 }, MaxIterations = 1, Tolerance = 1e-10 };
        Assert.Equal(Textbook(0.2, -1, _ => 0.5), new Bent(3, -1, 0.5).Solve(once with { Start = [0.2] }).Y[0], 1e-10);
        Assert.Equal(Textbook(0.2, -3, w => (1 + w * w) / 10), new Entangled().Solve(once with { Start = [0.2, 0] }).Y[0], 1e-10);

        static double Textbook(double start, double shift, Func<double, double> bend)
        {
            double Step(double z) => z - (3 * z + shift) / (2 * bend(z) + 4);
            List<(double W, double Lambda)> terms = [(Step(start), 1)];
            for (int n = 0; n < 4; n++)
            {
                double z = terms.Sum(t => t.Lambda * ((2 * bend(t.W) + 2) * t.W - 3 * t.W - shift)) / terms.Sum(t => t.Lambda * (2 * bend(t.W) + 2));
                terms.Add((Step(z), 2.0 / 4 * terms.Sum(t => t.Lambda)));
            }

            return terms.Sum(t => t.Lambda * t.W) / terms.Sum(t => t.Lambda);
        }
    }

    [Fact]
    public void It_solves_bifunctions_that_do_not_separate()
    {
        Reaches([1, 0.65], new Entangled().By(new Algorithm2 { Mu = 1.5, L = 4.5 }, [-1, -1]));
        Reaches([0.25, 0, -1], new MovingKink([1.5, 0.4, -4]).By(new Algorithm2 { Mu = 1.5, L = 2.5 }, [1, 1, 1]));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void The_scale_of_f_does_not_matter(double scale)
    {
        var problem = new Bent(3 * scale, -scale, 0.5 * scale);
        Reaches([1.0 / 3], problem.By(new Algorithm2(), [5]));
        Reaches([1.0 / 3], problem.By(new Algorithm2 { Mu = 2 * scale, L = 3 * scale }, [5]));
    }

    [Fact]
    public void It_solves_a_game_with_kinks() => Reaches([39, 20], new CournotWithFees([2, 30]).By(new Algorithm2(), [0, 0]));

    [Fact]
    public void Under_a_distance_it_claims_no_bound()
    {
        Solution solution = new Bidders(isTied: true).By(new Algorithm2 { Mu = 1, L = 3, Alpha = 0.25 });
        Reaches([3, 1, 3, 1], solution);
        Near([4, 4], solution.X, 1e-7);
        HasNoBound("distance", solution);
    }

    [Fact]
    public void It_takes_constants_from_the_variables_that_K_leaves_free()
    {
        Solution solution = new Bidders(isTied: true).By(new Algorithm2());
        Reaches([3, 1, 3, 1], solution);
        Near([1, 3], [solution.Bounds!.Mu.Value, solution.Bounds.L.Value], 1e-12);
        HasNoBound("leaves free", solution);
    }

    [Fact]
    public void A_merely_monotone_problem_runs_on_stand_ins()
    {
        Solution solution = new AffineOnBox(new(new double[,] { { 0, 1 }, { -1, 0 } }), [0, 0], 0, 1).By(new Algorithm2(), [1, 0.5]);
        Reaches([0, 0], solution);
        HasNoBound("stand-ins", solution);
    }

    [Fact]
    public void Too_small_an_L_ends_in_a_status() => Assert.Equal(
        SolveStatus.Diverging,
        new AffineOnBox(new(new double[,] { { 100 } }), [1], 0, double.PositiveInfinity).By(new Algorithm2 { Mu = 0.1, L = 1 }).Status);

    [Fact]
    public void A_time_limit_interrupts_the_inner_steps() => Assert.Equal(
        SolveStatus.LimitReached,
        new ContractiveCase().Solve(new() { Method = Given with { N = int.MaxValue }, TimeLimit = TimeSpan.FromMilliseconds(20) }).Status);

    [Fact]
    public void Bad_settings_throw_with_their_names()
    {
        Assert.Throws<ArgumentOutOfRangeException>("Mu", () => new Algorithm2 { Mu = 0 });
        Assert.Throws<ArgumentOutOfRangeException>("L", () => new Algorithm2 { L = double.NaN });
        Assert.Throws<ArgumentOutOfRangeException>("Alpha", () => new Algorithm2 { Alpha = -1 });
        Assert.Throws<ArgumentOutOfRangeException>("N", () => new Algorithm2 { N = -1 });
        Assert.Throws<ArgumentOutOfRangeException>("Epsilon", () => new Algorithm2 { Epsilon = 0 });
    }
}
