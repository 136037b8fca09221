using QepDsl;
using static System.FormattableString;

namespace PaperExamples;

/// <summary>Writes each run's answer beside the right one.</summary>
internal static class Printer
{
    public static void Print(TextWriter output, Experiment experiment, IReadOnlyList<Solution> solutions)
    {
        output.WriteLine(experiment.Title);
        output.WriteLine(new string('=', experiment.Title.Length));
        foreach (string note in experiment.Notes) output.WriteLine(note);
        if (solutions[^1].Bounds is { } bounds) output.WriteLine(bounds);
        foreach ((Trial trial, Solution solution) in experiment.Trials.Zip(solutions)) Print(output, trial, solution);
        output.WriteLine();
    }

    private static void Print(TextWriter output, Trial trial, Solution solution)
    {
        string x = Show(solution.X), y = Show(solution.Y);
        int width = Math.Max(x.Length, y.Length);
        output.WriteLine();
        output.WriteLine($"  {trial.Label}");
        output.WriteLine(Invariant($"    {solution.Status} in {solution.Iterations} iterations and {solution.Elapsed.TotalMilliseconds:0.00} ms, ")
            + Invariant($"residual {solution.Residual:0.0e+0}, error {trial.Error(solution):0.0e+0}"));
        output.WriteLine($"    x = {x.PadRight(width)}   right: {Show(trial.RightX)}");
        output.WriteLine($"    y = {y.PadRight(width)}   right: {Show(trial.RightY(solution.Y))}");
        if (trial.Correction is not null) output.WriteLine($"    {trial.Correction}");
    }

    private static string Show(Vec vector)
    {
        // Adding zero turns −0 into 0.
        string[] entries = [.. vector.Select(entry => Invariant($"{Math.Round(entry, 7) + 0.0:0.#######}"))];
        return entries.Length > 2 && entries.Distinct().Count() == 1 ? $"({entries[0]}, …, {entries[0]})" : $"({string.Join(", ", entries)})";
    }
}
