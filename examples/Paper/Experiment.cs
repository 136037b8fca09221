using QepDsl;

namespace PaperExamples;

/// <summary>A group of runs, with what there is to say about the paper's account of them.</summary>
internal sealed record Experiment(string Title, IReadOnlyList<Trial> Trials, params string[] Notes);

/// <summary>One row of a table: what to solve, how, and the right answer.</summary>
/// <param name="Label">The row's settings.</param>
/// <param name="Problem">The problem.</param>
/// <param name="Options">The start, the method and the tolerance.</param>
/// <param name="RightX">The projected solution.</param>
/// <param name="RightY">Its equilibrium; where there are many, the one nearest to a given y.</param>
/// <param name="Correction">What is wrong with the paper's entry in this row.</param>
internal sealed record Trial(string Label, IQepProblem Problem, SolveOptions Options, Vec RightX, Func<Vec, Vec> RightY, string? Correction = null)
{
    public Solution Solve() => Problem.Solve(Options);

    /// <summary>The distance from the right answer, in x or in y, whichever is greater.</summary>
    public double Error(Solution solution) => Math.Max(Algebra.Norm(solution.X - RightX), Algebra.Norm(solution.Y - RightY(solution.Y)));
}
