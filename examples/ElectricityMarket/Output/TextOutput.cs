using QepDsl;
using static System.FormattableString;

namespace ElectricityMarket.Output;

/// <summary>The result as plain tables, which read the same in a terminal and in a file.</summary>
internal static class TextOutput
{
    public static void Write(Outcome outcome, IReadOnlyList<SweepPoint> sweep, TextWriter output)
    {
        Solution solution = outcome.Solution;
        output.WriteLine(Invariant($"Price {BidTable.Format(outcome.Price)} for a demand of {outcome.Market.Demand}"));
        output.WriteLine();
        WriteTable([BidTable.Header(outcome), .. BidTable.Rows(outcome)], output);
        output.WriteLine();
        output.WriteLine("The quadratic bid is A*q^2 + b*q + c, and p0, p1, ... are the step prices to submit.");
        output.WriteLine(Invariant($"Solved by {solution.Method} in {solution.Iterations} iterations, to a residual of {solution.Residual:0.0e+0}."));
        if (solution.Bounds is { } bounds) output.WriteLine(bounds);
        if (TwoProducerCondition.Of(outcome.Market) is { } condition) output.WriteLine(condition);
        if (sweep.Count == 0) return;
        output.WriteLine();
        WriteTable([["demand", "price", ""], .. sweep.Select(SweepRow)], output);
    }

    private static string[] SweepRow(SweepPoint point) =>
    [
        BidTable.Format(point.Demand),
        point.Price is { } price ? BidTable.Format(price) : "not solved",
        point.OutsideCapacity > 0 ? Invariant($"{point.OutsideCapacity} outside capacity") : "",
    ];

    // The first and last columns hold words, and the others numbers.
    private static void WriteTable(string[][] rows, TextWriter output)
    {
        int last = rows[0].Length - 1;
        int[] widths = [.. Enumerable.Range(0, last + 1).Select(column => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
        {
            IEnumerable<string> cells = row.Select((cell, i) => i == 0 || i == last ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]));
            output.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }
}
