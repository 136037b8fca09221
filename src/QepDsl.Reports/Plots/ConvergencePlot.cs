using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace QepDsl.Reports.Plots;

/// <summary>Residuals on a log scale. It plots their logarithms, so that hundreds of decades still get even ticks.</summary>
internal static class ConvergencePlot
{
    // One residual of 1e-300 should not flatten everything above the tolerance.
    private const int DecadesBelowTolerance = 8;

    public static Figure Draw(IReadOnlyList<(string Label, Solution Solution)> runs)
    {
        double tolerance = Math.Log10(runs.Min(run => run.Solution.Options.Tolerance));
        double[] decades = [.. runs.SelectMany(run => run.Solution.History).Select(entry => Math.Log10(entry.Residual))];
        double[] finite = [.. decades.Where(double.IsFinite), tolerance];
        double floor = Math.Floor(Math.Max(finite.Min() - 1, tolerance - DecadesBelowTolerance)), ceiling = Math.Ceiling(finite.Max());

        LineSeries[] lines = [.. runs.Select((run, index) => LinePlot.Line(run.Label, index, Points(run.Solution.History, floor)))];
        int last = runs.Max(run => run.Solution.History is [.., var entry] ? entry.Number : 0);
        Chart chart = LinePlot.Assemble(Chart.Counting("iteration", last), Decades(floor, ceiling), lines);
        if (runs.All(run => run.Solution.Options.Tolerance == runs[0].Solution.Options.Tolerance))
        {
            chart.Model.Annotations.Add(Level(tolerance));
        }

        string caption = "The residual at each iterate."
            + (decades.Any(decade => decade < floor) ? " A point at the foot of the chart stands for anything smaller, or zero." : "")
            + (decades.Any(decade => !(decade < double.PositiveInfinity)) ? " There is a gap where the residual is undefined." : "");
        return new("Convergence", caption, chart);
    }

    private static List<DataPoint> Points(IReadOnlyList<HistoryEntry> history, double floor) =>
        Thinning.Thin(history.Count, i => new(history[i].Number, Math.Max(floor, Math.Log10(history[i].Residual))));

    private static LinearAxis Decades(double floor, double ceiling)
    {
        LinearAxis axis = Chart.Linear("residual", floor, ceiling);
        axis.MajorStep = axis.MinorStep = Math.Ceiling((ceiling - floor) / 10);
        axis.LabelFormatter = decade => "10" + string.Concat(
            Text.Number(Math.Round(decade)).Select(c => c == '−' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));
        return axis;
    }

    private static LineAnnotation Level(double tolerance) => new()
    {
        Type = LineAnnotationType.Horizontal,
        Y = tolerance,
        Color = Chart.Grey,
        LineStyle = LineStyle.Dot,
        Layer = AnnotationLayer.BelowSeries,
        Text = "tolerance",
        TextColor = Chart.Grey,
        FontSize = 11,
        TextLinePosition = 0,
        TextHorizontalAlignment = HorizontalAlignment.Left,
        TextVerticalAlignment = VerticalAlignment.Bottom,
    };
}
