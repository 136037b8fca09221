using QepDsl.Tests.Published;
using QepDsl.Tests.Solving;

namespace QepDsl.Tests.HardCases;

public partial class CyclingTests
{
    public static TheoryData<string> Methods => ["Automatic", "Newton", "Extragradient"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_rotation_does_not_circle(string method) => Expect.SolvedAt([0, 0], new Rotation().Solve(With(method, [1, 0.5])));

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_set_that_swings_back_and_forth_settles(string method)
    {
        Solution solution = new Seesaw().Solve(With(method, [0]));
        Expect.SolvedAt([0.5], solution);
        Assert.Equal(0.5, solution.X[0], 7);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Players_who_share_a_constraint_do_not_overshoot_in_turn(string method)
    {
        Solution solution = new SharedLimit(isJoint: false).Solve(With(method, [0, 0]));
        Expect.Solved(solution);
        Assert.InRange(KnownSolutions.OffSegment(solution.Y, [0, 2], [2, 0]), 0, 1e-7);

        Solution variational = new SharedLimit(isJoint: true).Solve(With(method, [2, 0]));
        Expect.SolvedAt([1, 1], variational);
        Assert.Equal(2, Assert.Single(variational.Multipliers, multiplier => multiplier.IsActive).Value, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_solution_outside_C_is_reported_as_projected(string method)
    {
        Solution solution = new OutOfReach().Solve(With(method, [0]));
        Expect.SolvedAt([3], solution);
        Assert.Equal(1, solution.X[0]);
        Assert.False(solution.IsClassical);
        Assert.Contains("projected", solution.Message);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void One_iteration_gives_a_status_with_the_best_point_and_its_residual(string method)
    {
        Solution solution = new FalseSuccessTests.FlatRoot().Solve(With(method, [100]) with { MaxIterations = 1 });
        Expect.Status(SolveStatus.LimitReached, solution);
        Assert.Equal(1, solution.Iterations);
        Assert.InRange(solution.Y[0], 2, 99);
        Assert.Equal(Math.Pow(solution.Y[0] - 2, 3), solution.Residual, 1e-6);
    }

    private static SolveOptions With(string method, Vec start) => new()
    {
        Start = start,
        Method = new[] { SolveMethod.Automatic, SolveMethod.Newton, SolveMethod.Extragradient }.Single(candidate => candidate.Name == method),
    };

    [QepProblem]
    internal sealed partial class Rotation
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= -1 && y <= 1;
        [Operator] private Vec F(Vec y) => [y[1], -y[0]];
    }

    [QepProblem]
    internal sealed partial class Seesaw
    {
        [Dimension] private const int N = 1;
        [FeasibleSet] private bool C(Vec x) => x >= 0 && x <= 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= 1 - x && y <= 2 - x;
        [Operator] private Vec F(Vec y) => y + 1;
    }

    [QepProblem]
    internal sealed partial class SharedLimit(bool isJoint)
    {
        [Dimension] private const int N = 2;
        [ConstraintMap] private bool K(Vec x, Vec y) => isJoint ? y[0] + y[1] <= 2 : y[0] + x[1] <= 2 && x[0] + y[1] <= 2;
        [Cost] private double Cost(int i, Vec y) => (y[i] - 2) * (y[i] - 2);
    }

    [QepProblem]
    internal sealed partial class OutOfReach
    {
        [Dimension] private const int N = 1;
        [FeasibleSet] private bool C(Vec x) => x >= 0 && x <= 1;
        [ConstraintMap] private bool K(Vec x, Vec y) => y >= x + 2 && y <= x + 3;
        [Operator] private Vec F(Vec y) => y;
    }
}
