using QepDsl.CompilerServices;
using QepDsl.Reports.Plots;

namespace QepDsl.Reports.Html;

/// <summary>Writes the account of a solve. Long lists are summed up and cut to their most telling rows.</summary>
internal sealed class SolutionSection(Page page, IReadOnlyList<(string Label, Solution Solution)> runs)
{
    private const int MostRows = 20, LongestUndrawn = 4;

    private readonly Solution solution = runs[0].Solution;

    private bool IsSolved => solution.Status == SolveStatus.Solved;

    // The bars are kept for a solution.
    private string X => IsSolved ? "x̄" : "x";

    private string Y => IsSolved ? "ȳ" : "y";

    public void Write()
    {
        WriteVerdict();
        WriteFigures();
        WriteModel();
        WritePoint();
        WriteConstraints();
        WritePlayers();
    }

    private static string Words(SolveStatus status) => status switch
    {
        SolveStatus.LimitReached => "Limit reached",
        SolveStatus.EmptySet => "Empty set",
        SolveStatus.UndefinedFormula => "Undefined formula",
        _ => status.ToString(),
    };

    private void WriteVerdict()
    {
        page.Verdict(IsSolved, IsSolved ? "Solved" : $"Not solved: {Words(solution.Status).ToLowerInvariant()}", solution.Message);
        page.Table(["run", "status", "residual", "tolerance", "iterations", "evaluations", "time (ms)"], runs.Select(run => (string[])
        [
            run.Label, Words(run.Solution.Status), Text.Number(run.Solution.Residual, "G2"), Text.Number(run.Solution.Options.Tolerance, "G2"),
            Text.Count(run.Solution.Iterations), Text.Count(run.Solution.Evaluations), Text.Number(run.Solution.Elapsed.TotalMilliseconds, "N2"),
        ]));
        if (solution.Bounds is { } bounds) page.Note(bounds.ToString());
        if (runs.Count > 1) page.Note("Apart from this table and the convergence chart, everything here is of the first run.");
    }

    private void WriteFigures()
    {
        if (GeometryPlot.CanDraw(solution)) page.Figure(GeometryPlot.Draw(solution));
        (string, Solution)[] followed = [.. runs.Where(run => run.Solution.History.Count > 0)];
        if (followed.Length > 0) page.Figure(ConvergencePlot.Draw(followed));

        if (solution.Evaluator.Distance is not null)
        {
            // Under a distance of the user's, x has coordinates of its own.
            if (solution.Y.Length > LongestUndrawn) page.Figure(LinePlot.Entries("Equilibrium", (Y, solution.Y)));
            if (solution.X.Length > LongestUndrawn) page.Figure(LinePlot.Entries("Nearest point of C", (X, solution.X)));
        }
        else if (solution.Y.Length > LongestUndrawn)
        {
            page.Figure(LinePlot.Entries("Entries", solution.IsClassical ? [(Y, solution.Y)] : [(Y, solution.Y), (X, solution.X)]));
        }

        if (followed.Length < runs.Count) page.Note("To see a run's convergence, solve with KeepHistory = true.");
    }

    private void WriteModel()
    {
        Declaration declaration = solution.Evaluator.Declaration;
        page.Subheading($"Model: {declaration.Name}, with {Text.Count(solution.Y.Length, "variable")}");
        page.Code(declaration.Source);
    }

    private void WritePoint()
    {
        page.Subheading(IsSolved ? "Solution" : "Best point found");
        page.Paragraph($"{X} is the point of C nearest to {Y}" + (IsSolved ? ", and ȳ is the equilibrium in K(x̄)." : "."));
        int length = Math.Max(solution.X.Length, solution.Y.Length);
        IEnumerable<string[]> rows = length <= MostRows ? Entries(0, length) :
        [
            .. Entries(0, 6), ["…", "…", "…"], .. Entries(length - 2, 2),
            Summary("least", Enumerable.Min), Summary("mean", Enumerable.Average), Summary("greatest", Enumerable.Max),
        ];
        page.Table(["index", X, Y], rows);

        IEnumerable<string[]> Entries(int first, int count) =>
            Enumerable.Range(first, count).Select(i => (string[])[Text.Count(i), Entry(solution.X, i), Entry(solution.Y, i)]);

        string[] Summary(string name, Func<IEnumerable<double>, double> of) => [name, Text.Number(of(solution.X)), Text.Number(of(solution.Y))];

        static string Entry(Vec vector, int index) => index < vector.Length ? Text.Number(vector[index]) : "";
    }

    private void WriteConstraints()
    {
        if (solution.Multipliers.Count == 0) return;
        page.Subheading("Active constraints");
        if (!IsSolved)
        {
            page.Paragraph("Prices mean something only at a solution.");
            return;
        }

        IGrouping<string, Multiplier>[] active = [.. solution.Multipliers.Where(row => row.IsActive).GroupBy(row => row.Constraint)];
        int count = active.Sum(constraint => constraint.Count());
        page.Paragraph(count == 0 ? "None of K's constraints is active at ȳ."
            : $"Active at ȳ: {Text.Count(count)} of {Text.Count(solution.Multipliers.Count)}. "
                + "A price is what one more unit of slack would be worth.");
        if (count == 0) return;

        // Every constraint gets its share of the table, or one with many rows would hide the others.
        int share = count <= MostRows ? count : Math.Max(1, MostRows / 2 / active.Length);
        page.Table(["constraint", "row", "price"], active.SelectMany(rows => Dearest(rows, share)), (row, column) => column switch
        {
            0 => row[1] == "…" ? "note" : "code",
            _ => null,
        });
    }

    private static IEnumerable<string[]> Dearest(IEnumerable<Multiplier> rows, int share)
    {
        Multiplier[] sorted = [.. rows.OrderByDescending(row => Math.Abs(row.Value))];
        int shown = sorted.Length <= share + 1 ? sorted.Length : share;
        foreach (Multiplier row in sorted[..shown].OrderBy(row => row.Index))
            yield return [row.Constraint, Text.Count(row.Index), Text.Number(row.Value)];
        if (shown == sorted.Length) yield break;
        (double least, double greatest) = (sorted.Skip(shown).Min(row => row.Value), sorted.Skip(shown).Max(row => row.Value));
        yield return
            [$"and {Text.Count(sorted.Length - shown)} more, priced from {Text.Number(least, "G4")} to {Text.Number(greatest, "G4")}", "…", "…"];
    }

    private void WritePlayers()
    {
        IReadOnlyList<PlayerOutcome> players = solution.Players;
        if (players.Count == 0) return;
        page.Subheading("Players");
        page.Paragraph("A regret is what a player would gain by its best reply, and is zero at an equilibrium."
            + (players.Count > MostRows ? $" Of the {Text.Count(players.Count)} players, these have the greatest." : ""));
        bool hasCosts = solution.Evaluator.Declaration.Kind == FormulaKind.Cost;
        IEnumerable<int> shown = Enumerable.Range(0, players.Count)
            .OrderByDescending(i => double.IsNaN(players[i].Regret) ? double.PositiveInfinity : players[i].Regret).Take(MostRows).Order();
        page.Table(["player", hasCosts ? "cost" : "payoff", "regret"], shown.Select(i => (string[])
            [Text.Count(i), Text.Number(hasCosts ? players[i].Cost : players[i].Payoff), Text.Number(players[i].Regret, "G3")]));
    }
}
