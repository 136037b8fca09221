using QepDsl;
using QepDsl.Reports;

namespace PaperExamples;

/// <summary>The runs as a report. They are solved afresh, since keeping a history would distort the printed times.</summary>
internal static class PaperReport
{
    public static Report Create()
    {
        Report report = new("The examples of Aussel, Jauny, Sultana and Valecha");
        foreach (Experiment experiment in Experiments.All)
        {
            report.AddHeading(experiment.Title);
            foreach (string note in experiment.Notes) report.AddText(note);
            foreach (Trial trial in experiment.Trials.Where(trial => trial.Correction is not null))
                report.AddText($"{trial.Label}. {trial.Correction}");
            report.Add(Runs(experiment.Trials));
        }

        return report;
    }

    /// <summary>Example 1 in the plane.</summary>
    public static Figure Picture() => Figure.Geometry(Follow(Experiments.All[0].Trials[0]));

    // A lone run is set against the other methods. Of several, the first is shown in full: one that has a picture, or the most accurate.
    private static (string Label, Solution Solution)[] Runs(IReadOnlyList<Trial> trials) => trials is [Trial only]
        ? [.. new[] { only.Options.Method, SolveMethod.Automatic, SolveMethod.Newton }.Select(method => (method.Name, Follow(only, method)))]
        : [.. trials.OrderBy(trial => trial.RightX.Length != 2).ThenBy(trial => trial.Options.Tolerance)
            .Select(trial => (trial.Label, Follow(trial)))];

    private static Solution Follow(Trial trial, SolveMethod? method = null) =>
        trial.Problem.Solve(trial.Options with { KeepHistory = true, Method = method ?? trial.Options.Method });
}
