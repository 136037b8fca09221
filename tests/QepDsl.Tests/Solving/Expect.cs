namespace QepDsl.Tests.Solving;

/// <summary>Assertions on a solution, which print the whole of it when they fail.</summary>
internal static class Expect
{
    public static Solution From(this IQepProblem problem, Vec start) => problem.Solve(new() { Start = start });

    public static void Status(SolveStatus status, Solution solution) => Assert.True(solution.Status == status, $"Expected {status}, but got\n{solution}");

    public static void Solved(Solution solution) => Status(SolveStatus.Solved, solution);

    public static void SolvedAt(Vec y, Solution solution, double accuracy = 1e-7)
    {
        Solved(solution);
        Assert.True(Norm(solution.Y - y) <= accuracy, $"Expected y = {y}, but got\n{solution}");
    }

    public static void NotSolved(Solution solution) => Assert.True(solution.Status != SolveStatus.Solved, $"Expected a failure, but got\n{solution}");
}
