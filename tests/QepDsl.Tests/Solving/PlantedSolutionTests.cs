namespace QepDsl.Tests.Solving;

public class PlantedSolutionTests
{
    private static readonly (double Scale, double SetScale)[] Scales =
        [(1, 1), (1e-9, 1), (1e9, 1), (1, 1e-9), (1, 1e9), (1e-9, 1e9), (1e9, 1e-9), (1e4, 1e-4)];

    public static TheoryData<PlantedShape, bool, bool> Kinds
    {
        get
        {
            TheoryData<PlantedShape, bool, bool> kinds = [];
            foreach (PlantedShape shape in Enum.GetValues<PlantedShape>())
            {
                for (int flags = 0; flags < 4; flags++) kinds.Add(shape, flags % 2 == 0, flags < 2);
            }

            return kinds;
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_planted_problem_is_solved_at_every_scale(PlantedShape shape, bool isMoving, bool isStronglyMonotone)
    {
        for (int seed = 0; seed < 25; seed++)
        {
            Planted planted = new(seed, shape, isMoving, isStronglyMonotone);
            Assert.InRange(planted.Residual(planted.Y), 0, 1e-10);
            foreach ((double scale, double setScale) in Scales)
            {
                Solution solution = planted.Scaled(scale, setScale).From(planted.Start);
                string report = $"Seed {seed}, scales {scale} and {setScale}:\n{solution}";
                Assert.True(solution.Status == SolveStatus.Solved && planted.Residual(solution.Y) <= 2e-7, report);
                Assert.True(Norm(solution.X - Planted.Clamp(solution.Y)) <= 1e-14, report);
                Assert.True(!isStronglyMonotone || (Norm(solution.Y - planted.Y) <= 1e-6 && !solution.IsClassical), report);
                Assert.True(scale > 1e4 || solution.Residual <= 1e-8, report);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_solve_that_is_cut_short_claims_no_wrong_answer(PlantedShape shape, bool isMoving, bool isStronglyMonotone)
    {
        for (int seed = 0; seed < 25; seed++)
        {
            Planted planted = new(seed, shape, isMoving, isStronglyMonotone);
            foreach ((double scale, double setScale) in Scales)
            {
                Solution solution = planted.Scaled(scale, setScale).Solve(new() { Start = planted.Start, MaxIterations = seed });
                Assert.True(solution.Status == SolveStatus.LimitReached || planted.Residual(solution.Y) <= 2e-7, $"Seed {seed}, scale {scale}:\n{solution}");
            }
        }
    }
}
