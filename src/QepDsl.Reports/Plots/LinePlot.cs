using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace QepDsl.Reports.Plots;

/// <summary>Plots of plain curves: a user's own, and the entries of a solution.</summary>
internal static class LinePlot
{
    private const int MostMarked = 40;

    public static Chart Curves(string xLabel, string yLabel, IReadOnlyList<(string Label, Vec X, Vec Y)> curves)
    {
        LineSeries[] lines = [.. curves.Select((curve, index) =>
            Line(curves.Count > 1 ? curve.Label : null, index, Thinning.Thin(curve.X.Length, i => new(curve.X[i], curve.Y[i]))))];
        foreach (LineSeries line in lines.Where(line => line.Points.Count == 1)) ShowAsDots(line, 4).MarkerFill = Chart.Ink;
        return Assemble(Spanning(Chart.Label(xLabel), lines, p => p.X), Spanning(Chart.Label(yLabel), lines, p => p.Y), lines);
    }

    public static Figure Entries(string title, params (string Label, Vec Values)[] vectors)
    {
        int length = vectors.Max(vector => vector.Values.Length);
        LineSeries[] lines = [.. vectors.Select((vector, index) =>
            Line(vectors.Length > 1 ? vector.Label : null, index, Thinning.Thin(vector.Values.Length, i => new(i, vector.Values[i]))))];
        foreach ((int index, LineSeries line) in lines.Index())
        {
            // Neighbouring entries need have nothing to do with each other, so they are joined only where dots would merge.
            if (length > 2 * Thinning.Stretches) (line.Dashes, line.StrokeThickness, line.Color) = (null, 1.2, OxyColor.FromAColor(200, line.Color));
            else ShowAsDots(line, (length > 100 ? 0.5 : 1) * (4 - (1.6 * index)));
        }

        string caption = length > 2 * Thinning.Stretches
            ? $"The least and the greatest entry in each of {Thinning.Stretches} stretches, so that no spike is lost."
            : "";
        Axis vertical = Spanning(vectors.Length > 1 ? "value" : vectors[0].Label, lines, p => p.Y);
        return new(title, caption, Assemble(Chart.Counting("index", length - 1), vertical, lines));
    }

    public static LineSeries Line(string? label, int index, List<DataPoint> points)
    {
        LineSeries line = new()
        {
            Title = label is null ? null : Chart.Label(label),
            Color = Chart.Colour(index),
            MarkerFill = Chart.Colour(index),
            MarkerType = points.Count <= MostMarked ? MarkerType.Circle : MarkerType.None,
            MarkerSize = 2.5,
            Dashes = Chart.Dash(index),
            StrokeThickness = 1.8,
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.5,
        };
        line.Points.AddRange(points);
        return line;
    }

    public static Chart Assemble(Axis horizontal, Axis vertical, IEnumerable<LineSeries> lines)
    {
        Chart chart = new(horizontal, vertical);
        foreach (LineSeries line in lines) chart.Model.Series.Add(line);
        return chart;
    }

    private static LineSeries ShowAsDots(LineSeries line, double radius)
    {
        (line.Color, line.MarkerType, line.MarkerSize) = (OxyColors.Transparent, MarkerType.Circle, radius);
        return line;
    }

    private static LinearAxis Spanning(string title, LineSeries[] lines, Func<DataPoint, double> coordinate)
    {
        double[] values = [.. lines.SelectMany(line => line.Points).Where(Thinning.IsDrawable).Select(coordinate).DefaultIfEmpty()];
        return Chart.Linear(title, values.Min(), values.Max());
    }
}
