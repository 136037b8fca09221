using System.CommandLine;
using System.Text;
using Examples;
using PaperExamples;
using QepDsl;
using QepDsl.Reports;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

Option<FileInfo> page = new("--report") { HelpName = "FILE.html", Description = "Writes a report on all the runs." };
Option<DirectoryInfo> figures = new("--figures") { HelpName = "FOLDER", Description = "Writes the report's figures as SVG files." };
Option<FileInfo> picture = new("--picture") { HelpName = "FILE.svg", Description = "Draws Example 1 in the plane." };
RootCommand command = new("Solves the paper's examples, and prints each answer beside the right one.") { page, figures, picture };
command.SetAction(given =>
{
    bool allAreSolved = SolveAndPrint();
    return Draw(given.GetValue(page), given.GetValue(figures), given.GetValue(picture)) && allAreSolved ? 0 : 1;
});
return command.Parse(args).Invoke();

static bool SolveAndPrint()
{
    Solution[][] solutions = ProgressBar.Follow("Solving", Experiments.All.Sum(experiment => experiment.Trials.Count), SolveAll);
    foreach ((Experiment experiment, Solution[] results) in Experiments.All.Zip(solutions)) Printer.Print(Console.Out, experiment, results);
    Console.WriteLine("The paper's iteration counts depend on settings that it does not state, so they are not compared.");
    return solutions.SelectMany(results => results).All(solution => solution.Status == SolveStatus.Solved);
}

static Solution[][] SolveAll(IProgress<int> progress)
{
    int finished = 0;
    return [.. Experiments.All.Select(experiment => experiment.Trials.Select(Solve).ToArray())];

    Solution Solve(Trial trial, int index)
    {
        // The first solve of a problem pays for compiling it, which is no part of the method's time.
        if (index == 0) trial.Solve();
        Solution solution = trial.Solve();
        progress.Report(++finished);
        return solution;
    }
}

static bool Draw(FileInfo? page, DirectoryInfo? figures, FileInfo? picture)
{
    try
    {
        Lazy<Report> report = new(PaperReport.Create);
        if (page is not null) report.Value.Save(page.FullName);
        if (figures is not null) report.Value.SaveFigures(figures.FullName);
        if (picture is not null) PaperReport.Picture().Save(picture.FullName);
        return true;
    }
    catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
    {
        Console.Error.WriteLine($"error: {fault.Message}");
        return false;
    }
}
