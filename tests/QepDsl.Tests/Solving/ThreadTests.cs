using MathNet.Numerics.LinearAlgebra;

namespace QepDsl.Tests.Solving;

/// <summary>Long vectors are worked on part by part, and the threads that do so leave no trace in the result.</summary>
public partial class ThreadTests
{
    private const int N = 300_007;

    private static readonly Vec Target = Vec.From(N, i => 3 * Math.Sin(i));

    public static TheoryData<string> Kinds => ["box", "budget", "dense"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Any_number_of_threads_gives_the_same_right_answer(string kind)
    {
        (IQepProblem problem, Vec expected) = kind switch
        {
            // Where the moving bound binds, y = 1 + x/2 with x = 1.
            "box" => ((IQepProblem)new MovingBox(Target), Min(Max(Target, -1), 1.5)),

            // Every entry pays the same price for the budget.
            "budget" => (new Budget(Target), Target - (Sum(Target) / N) - 1),
            _ => Dense(),
        };
        Solution alone = problem.Solve();
        Assert.Equal(SolveStatus.Solved, alone.Status);
        Assert.InRange(Max(Abs(alone.Y - expected)), 0, 1e-8);
        foreach (int threads in new[] { 2, 3, 8 }) Assert.True(alone.Y == problem.Solve(new() { MaxThreads = threads }).Y);
    }

    [Fact]
    public void Bounds_that_cross_in_a_late_part_are_found()
    {
        Solution solution = new Ceiling(Vec.From(N, i => i == N - 2 ? -1 : 1)).Solve(new() { MaxThreads = 2 });
        Assert.Equal(SolveStatus.EmptySet, solution.Status);
        Assert.Contains($"{N - 2}", solution.Message, StringComparison.Ordinal);
    }

    private static (IQepProblem Problem, Vec Expected) Dense()
    {
        Matrix<double> matrix = Matrix<double>.Build.Dense(601, 601, (i, j) => i == j ? 4 : Math.Sin(i * j + i) / 100);
        Vector<double> answer = Vector<double>.Build.Dense(601, i => Math.Cos(i));
        return (new Linear(matrix, matrix * answer), answer);
    }

    [QepProblem]
    private sealed partial class MovingBox(Vec target)
    {
        [Dimension] int Size => target.Length;
        [FeasibleSet] bool C(Vec x) => x >= 0 && x <= 1;
        [ConstraintMap] bool K(Vec x, Vec y) => y >= -1 && y <= 1 + (x / 2);
        [Operator] Vec F(Vec y) => y - target;
    }

    [QepProblem]
    private sealed partial class Budget(Vec target)
    {
        [Dimension] int Size => target.Length;
        [ConstraintMap] bool K(Vec x, Vec y) => y >= -9 && Sum(y) <= -Size;
        [Operator] Vec F(Vec y) => y - target;
    }

    [QepProblem]
    private sealed partial class Ceiling(Vec top)
    {
        [Dimension] int Size => top.Length;
        [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && y <= top;
        [Operator] Vec F(Vec y) => y;
    }

    [QepProblem]
    private sealed partial class Linear(Mat matrix, Vec right)
    {
        [Dimension] int Size => right.Length;
        [Operator] Vec F(Vec y) => (matrix * y) - right;
    }
}
