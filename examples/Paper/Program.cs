using System.Text;
using PaperExamples;
using QepDsl;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

bool allAreSolved = true;
foreach (Experiment experiment in Experiments.All)
{
    // The first solve of a problem pays for compiling it, which is no part of the method's time.
    experiment.Trials[0].Solve();
    Solution[] solutions = [.. experiment.Trials.Select(trial => trial.Solve())];
    Printer.Print(Console.Out, experiment, solutions);
    allAreSolved &= solutions.All(solution => solution.Status == SolveStatus.Solved);
}

Console.WriteLine("The paper's iteration counts depend on settings that it does not state, so they are not compared.");
return allAreSolved ? 0 : 1;
