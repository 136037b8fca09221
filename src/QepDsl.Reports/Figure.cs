using QepDsl.Reports.Plots;

namespace QepDsl.Reports;

/// <summary>A vector drawing, for a <see cref="Report"/> or for a file of its own. Its size does not grow with the data.</summary>
public sealed class Figure
{
    private readonly string svg;

    internal Figure(string title, string caption, Chart chart) => (Title, Caption, svg) = (title, caption, Svg.Of(chart, title));

    internal string Title { get; }

    /// <summary>What a report prints after the title. The drawing holds neither, since a paper sets its own caption.</summary>
    internal string Caption { get; }

    /// <summary>The residual against the iteration on a log scale, with a line for each run.</summary>
    /// <exception cref="ArgumentException">There is no run, or one was solved without <see cref="SolveOptions.KeepHistory"/>.</exception>
    public static Figure Convergence(params IReadOnlyList<(string Label, Solution Solution)> runs)
    {
        CheckRuns(runs);
        return runs.FirstOrDefault(run => !run.Solution.Options.KeepHistory).Label is { } label
            ? throw new ArgumentException($"The run \"{label}\" has no history. Solve with SolveOptions.KeepHistory = true.", nameof(runs))
            : ConvergencePlot.Draw(runs);
    }

    /// <summary>For two variables: C, K(x̄), the arrow from ȳ to x̄, and the path of the iterates if the history was kept.</summary>
    /// <exception cref="ArgumentException">The length of x or of y is not two.</exception>
    public static Figure Geometry(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return GeometryPlot.CanDraw(solution) ? GeometryPlot.Draw(solution) : throw new ArgumentException(
            $"The picture needs a finite x and y of two entries each, but x = {solution.X} and y = {solution.Y}.", nameof(solution));
    }

    /// <summary>Curves through given points. A curve of one point is a dot, and a value that is not finite leaves a gap.</summary>
    /// <param name="title">The figure's name in a report and in its file name.</param>
    /// <param name="xLabel">The label of the horizontal axis.</param>
    /// <param name="yLabel">The label of the vertical axis.</param>
    /// <param name="curves">Each curve's label and coordinates.</param>
    /// <exception cref="ArgumentException">A curve's two vectors differ in length.</exception>
    public static Figure Lines(string title, string xLabel, string yLabel, params IReadOnlyList<(string Label, Vec X, Vec Y)> curves)
    {
        ArgumentNullException.ThrowIfNull(title);
        ArgumentNullException.ThrowIfNull(xLabel);
        ArgumentNullException.ThrowIfNull(yLabel);
        ArgumentNullException.ThrowIfNull(curves);
        foreach ((string label, Vec x, Vec y) in curves)
        {
            if (label is null || x is null || y is null) throw new ArgumentException("A curve's label or vector is null.", nameof(curves));
            if (x.Length != y.Length) throw new ArgumentException($"The curve \"{label}\" has {x.Length} x and {y.Length} y.", nameof(curves));
        }

        return new(title, "", LinePlot.Curves(xLabel, yLabel, curves));
    }

    /// <summary>The drawing as an SVG document.</summary>
    public string ToSvg() => svg;

    /// <summary>Writes the drawing to an SVG file, and makes its folder if need be.</summary>
    public void Save(string path) => Files.Write(path, svg + "\n");

    internal static void CheckRuns(IReadOnlyList<(string Label, Solution Solution)> runs)
    {
        ArgumentNullException.ThrowIfNull(runs);
        if (runs.Count == 0) throw new ArgumentException("At least one run is needed.", nameof(runs));
        if (runs.Any(run => run.Label is null || run.Solution is null))
            throw new ArgumentException("A run's label or solution is null.", nameof(runs));
    }
}
