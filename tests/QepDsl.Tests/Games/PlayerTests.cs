using PaperExamples;
using QepDsl.Tests.Paper;
using static QepDsl.Tests.Paper.Check;

namespace QepDsl.Tests.Games;

public partial class PlayerTests
{
    [Fact]
    public void A_problem_that_is_no_game_has_no_players() => Assert.Empty(new Example3(2).Solve().Players);

    [Fact]
    public void At_an_equilibrium_nobody_has_regrets()
    {
        Solution solution = new CournotWithFees([2, 30]).Solve();
        Near([41 * 39 - 2 * 19, 41 * 20], [.. solution.Players.Select(player => player.Payoff)], 1e-5);
        Near([0, 0], Regrets(solution), 1e-6);
        Assert.Equal(-solution.Players[0].Payoff, solution.Players[0].Cost);
    }

    [Fact]
    public void A_best_reply_may_lie_on_a_kink() =>

        // Against 10, the first firm's best is 44, for 46·44 − 2·24. Against 30, the second's is 20, for 50·20.
        Near([1976 - (60 * 30 - 20), 1000 - (60 * 10 - 300)], Regrets(At([30, 10], new CournotWithFees([2, 30]))), 1e-7);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_shared_quota_leaves_each_player_all_of_the_slack(bool isJoint) =>

        // Each can add 10: the first earns 60·20 for 70·10, and the second 60·30 for 70·20.
        Near([500, 400], Regrets(At([10, 20], new Quota(2, 40, isJoint))), 1e-7);

    [Fact]
    public void Thousands_of_players_are_handled_together()
    {
        // Each makes 0.01, and would take the whole slack of 10: 40·10.01 for 50·0.01.
        Solution solution = At(Vec.From(5000, _ => 0.01), new Quota(5000, 60, isJoint: true));
        Assert.Equal(5000, solution.Players.Count);
        Assert.All(solution.Players, player => Assert.Equal(399.9, player.Regret, 1e-7));
    }

    [Fact]
    public void Players_with_several_variables_share_rows_of_any_kind()
    {
        // Each is drawn to (3, 3) from (0, 0) and (1, 1). The row leaves them sums of 1 and 3.
        Near([18 - 2 * 2.5 * 2.5, 8 - 2 * 1.5 * 1.5], Regrets(At([0, 0, 1, 1], new Pairs(sum: 3, squares: 100))), 1e-7);

        // The ball leaves them squared lengths of 2 and 4.
        Near([18 - 8, 8 - 2 * Math.Pow(3 - Math.Sqrt(2), 2)], Regrets(At([0, 0, 1, 1], new Pairs(sum: 100, squares: 4))), 1e-7);
    }

    [Fact]
    public void A_linear_payoff_is_followed_to_its_bound() =>

        // At b = 3 each is content, and c can rise from 5 to 12. Here x = (8, 8), which makes the given c infeasible but harmless.
        Near([7, 7], Regrets(At([3, 5, 3, 5], new Bidders(isTied: false))), 1e-7);

    [Fact]
    public void One_unbounded_gain_does_not_spoil_the_others()
    {
        Vec regrets = Regrets(At([0, 0], new Runaway(double.NegativeInfinity)));
        Assert.Equal(double.PositiveInfinity, regrets[0]);
        Assert.Equal(9, regrets[1], 1e-7);
    }

    [Fact]
    public void An_empty_set_leaves_payoffs_but_no_regrets() =>
        Assert.Equal([(0, double.NaN), (9, double.NaN)], At([0, 0], new Runaway(6)).Players.Select(player => (player.Cost, player.Regret)));

    private static Solution At(Vec y, IQepProblem game) => game.Solve(new() { Start = y, MaxIterations = 0 });

    private static Vec Regrets(Solution solution) => [.. solution.Players.Select(player => player.Regret)];

    [QepProblem]
    private sealed partial class Quota(int n, double quota, bool isJoint)
    {
        [Dimension] private int N => n;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0 && (isJoint ? Sum(y) <= quota : All(n, i => y[i] + Sum(x) - x[i] <= quota));
        [Payoff] private double Profit(int i, Vec q) => (100 - Sum(q)) * q[i];
    }

    [QepProblem]
    private sealed partial class Pairs(double sum, double squares)
    {
        [Dimension] private const int N = 4;
        [Players] private int[] Sizes => [2, 2];
        [ConstraintMap] private bool K(Vec x, Vec y) => Sum(y) <= sum && SumOfSquares(y) <= squares;
        [Cost] private double Cost(int i, Vec y) => Math.Pow(y[2 * i] - 3, 2) + Math.Pow(y[2 * i + 1] - 3, 2);
    }

    [QepProblem]
    private sealed partial class Runaway(double floor)
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => y[1] >= floor && y[1] <= 5;
        [Cost] private double Cost(int i, Vec y) => i == 0 ? y[0] : Math.Pow(y[1] - 3, 2);
    }
}
