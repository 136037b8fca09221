using PaperExamples;

namespace QepDsl.Tests.Paper;

internal static class Check
{
    public static Solution By(this IQepProblem problem, SolveMethod method, Vec? start = null) =>
        problem.Solve(new() { Method = method, Start = start });

    public static void Near(Vec expected, Vec actual, double accuracy) =>
        Assert.True(Norm(expected - actual) <= accuracy, $"Expected {expected}, but got {actual}");

    public static void Reaches(Vec y, Solution solution, double accuracy = 1e-7) =>
        Assert.True(solution.Status == SolveStatus.Solved && Norm(y - solution.Y) <= accuracy, $"Expected y = {y}, but got\n{solution}");

    public static void HasNoBound(string reason, Solution solution)
    {
        Assert.Contains(reason, solution.Bounds!.WhyNoBound);
        Assert.Contains("No bound holds", solution.ToString());
        Assert.Equal((null, null, null), (solution.Bounds.ErrorBound, solution.Bounds.IterationBound, solution.Bounds.WorkBound));
    }
}

/// <summary>Its solution has one entry on a kink.</summary>
[QepProblem]
internal sealed partial class NonsmoothCase
{
    public static readonly Vec Answer = [0.04375, -0.15, -0.15, 0, 0.065625];

    [Dimension] private const int N = 5;
    [FeasibleSet] private bool C(Vec x) => x >= 0 && x <= 1 && Sum(x) <= 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => Abs(y - 0.1 * x) <= 0.15;
    [Bifunction] private double F(Vec x, Vec y) => Dot(Example2.M * x + Example2.P, y - x) + 0.8 * (Norm1(y) - Norm1(x));
}

/// <summary>F(y) = slope·y + shift on a fixed interval, as a bifunction with bend·(y − x)² added, which F does not show.</summary>
[QepProblem]
internal sealed partial class Bent(double slope, double shift, double bend)
{
    [Dimension] private const int N = 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= -10 && y <= 10;
    [Bifunction] private double F(Vec x, Vec y) => (slope * x[0] + shift) * (y[0] - x[0]) + bend * Math.Pow(y[0] - x[0], 2);
}

/// <summary>The curvature of f(x, ·) depends on x. F(y) = 3y − 3, and the solution is y = 1 where K allows.</summary>
[QepProblem]
internal sealed partial class Entangled
{
    [Dimension] private const int N = 2;
    [FeasibleSet] private bool C(Vec x) => x >= 0 && x <= 0.5;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= -2 && y[0] <= 2 && y[1] <= 0.6 + 0.1 * x[0];
    [Bifunction] private double F(Vec x, Vec y) => Dot(3 * x - 3, y - x) + 0.1 * Dot(1 + x * x, (y - x) * (y - x));
}

/// <summary>A set-valued operator, 2y − target + [−1, 1]·friction, as a maximum of inner products. Its kink moves with x.</summary>
[QepProblem]
internal sealed partial class MovingKink(Vec target)
{
    [Dimension] private int N => target.Length;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= -1 && y <= 1;
    [Bifunction] private double F(Vec x, Vec y) => Dot(2 * x - target, y - x) + Sum(N, i => Math.Abs(y[i] + 0.1 * x[i]) - Math.Abs(1.1 * x[i]));
}

/// <summary>F(y) = My + p on K(x) = rate·x + [−width, width]ⁿ, with C = [−1, 1]ⁿ.</summary>
[QepProblem]
internal sealed partial class AffineOnBox(Mat m, Vec p, double rate, double width)
{
    [Dimension] private int N => p.Length;
    [FeasibleSet] private bool C(Vec x) => x >= -1 && x <= 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= rate * x - width && y <= rate * x + width;
    [Operator] private Vec F(Vec y) => m * y + p;
}

/// <summary>Each firm pays a fee on the distance of its output from 20.</summary>
[QepProblem]
internal sealed partial class CournotWithFees(Vec fee)
{
    [Dimension] private int N => fee.Length;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= 0;
    [Payoff] private double Profit(int i, Vec q) => (100 - Sum(q)) * q[i] - fee[i] * Math.Abs(q[i] - 20);
}

/// <summary>
/// Two players choose (bᵢ, cᵢ), with a payoff that is linear in c. x has one entry for each, and is nearest to bᵢ + cᵢ.
/// K either bounds c, or ties it to x.
/// </summary>
[QepProblem]
internal sealed partial class Bidders(bool isTied)
{
    [Dimension] private const int N = 4;
    [FeasibleDimension] private const int M = 2;
    [Players] private int[] Sizes => [2, 2];
    [FeasibleSet] private bool C(Vec x) => x >= 0 && x <= 10;
    [Distance] private double Gap(Vec x, Vec y) => Sum(M, i => (i + 1) * Math.Pow(x[i] - y[2 * i] - y[2 * i + 1], 2));
    [Payoff] private double Profit(int i, Vec y) => y[2 * i] * (3 - y[2 * i] + y[2 - 2 * i]) + y[2 * i + 1];

    [ConstraintMap]
    private bool K(Vec x, Vec y) =>
        All(M, i => y[2 * i] >= 0 && y[2 * i] <= 5 && (isTied ? y[2 * i + 1] == 0.25 * x[i] : y[2 * i + 1] >= x[i] && y[2 * i + 1] <= 12));
}

/// <summary>K(x) = [x, 1] is empty for x > 1, and F has no value below its floor.</summary>
[QepProblem]
internal sealed partial class Fragile(double floor)
{
    [Dimension] private const int N = 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => y >= x && y <= 1;
    [Operator] private Vec F(Vec y) => Sqrt(y - floor);
}
