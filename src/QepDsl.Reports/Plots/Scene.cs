using OxyPlot;
using QepDsl.CompilerServices;
using QepDsl.Projections;

namespace QepDsl.Reports.Plots;

/// <summary>What the two-variable picture shows, in the plane's own coordinates, and the window that holds it.</summary>
internal sealed class Scene
{
    private const double LeastHeight = 220, GreatestHeight = 440, Room = 1.25;

    // A set or an iterate this many times further out than the rest is cut off, not allowed to shrink the picture.
    private const double Reach = 12;

    // Beyond this ratio of sides the variables have units of their own, and equal scales would show only a line.
    private const double MostElongated = 12;

    public Scene(Solution solution)
    {
        (X, Y) = (Point(solution.X), Point(solution.Y));
        Path = [.. solution.History.Select(entry => Point(entry.Y!)).Where(Thinning.IsDrawable)];
        Evaluator evaluator = solution.Evaluator;
        lock (evaluator)
        {
            PlaneSet? feasible = Place(evaluator.FeasibleSet, solution.X), constraints = Place(evaluator.ConstraintMap, solution.X);
            PlaneSet? first = FirstX(solution) is { } x ? Place(evaluator.ConstraintMap, x) : null;
            (Window, AreaHeight) = Frame(ChoosePoints([.. new[] { feasible, constraints, first }.OfType<PlaneSet>()]));
            (Feasible, Constraints, FirstConstraints) = (feasible?.Outline(Window), constraints?.Outline(Window), first?.Outline(Window));
        }
    }

    public DataPoint X { get; }

    public DataPoint Y { get; }

    public List<DataPoint> Path { get; }

    /// <summary>The outline of C, or null if it is the whole plane.</summary>
    public List<DataPoint>? Feasible { get; }

    /// <summary>The outline of K(x̄), or null if it is the whole plane.</summary>
    public List<DataPoint>? Constraints { get; }

    /// <summary>The outline of K at the start, or null if there is no history.</summary>
    public List<DataPoint>? FirstConstraints { get; }

    public Window Window { get; }

    /// <summary>The height of the plot area, in pixels.</summary>
    public double AreaHeight { get; }

    public static DataPoint Point(Vec vector) => new(vector[0], vector[1]);

    /// <summary>Where a point lies in the plot area, from its top left corner.</summary>
    public ScreenPoint Pixel(DataPoint point) => new(Window.Relative(point).X * Chart.AreaWidth, (1 - Window.Relative(point).Y) * AreaHeight);

    private static PlaneSet? Place(SetEvaluator? set, Vec x) => set is null ? null : new(set, x);

    private static Vec? FirstX(Solution solution)
    {
        if (solution.History is not [{ Y: { } start }, ..]) return null;
        NearestPoint nearest = new();
        nearest.Bind(solution.Evaluator);
        double[] x = new double[2];
        return nearest.Project(start.AsSpan(), x) == ProjectionOutcome.Ok ? x : null;
    }

    private List<DataPoint> ChoosePoints(PlaneSet[] sets)
    {
        List<DataPoint> shown = [X, Y, .. Path.Take(1)];
        Window core = Window.Around(shown);
        double magnitude = Math.Max(Math.Abs(Y.X), Math.Abs(Y.Y));
        double scale = core.Size > 1e-6 * magnitude ? Math.Max(core.Size, 0.1 * magnitude) : magnitude > 1e-6 ? magnitude : 1;
        Window near = core.Resized(Reach * scale, Reach * scale), far = core.Resized(1e3 * Reach * scale, 1e3 * Reach * scale);
        shown.AddRange(sets.SelectMany(set => set.Extremes(far)).Concat(Path).Where(near.Contains));

        // An unbounded set may offer no point nearby, which could leave a window with no width.
        Window whole = Window.Around(shown);
        if (whole.Size <= 1e-6 * scale) shown.AddRange([new(Y.X - scale, Y.Y - scale), new(Y.X + scale, Y.Y + scale)]);
        return shown;
    }

    private static (Window, double) Frame(List<DataPoint> shown)
    {
        Window tight = Window.Around(shown);
        double width = Room * tight.Width, height = Room * tight.Height, thinnest = Math.Min(width, height) / Math.Max(width, height);
        if (thinnest is > 1e-6 and < 1 / MostElongated) return (tight.Resized(width, height), Chart.AreaWidth * 0.75);

        double areaHeight = Math.Round(Math.Clamp(Chart.AreaWidth * height / width, LeastHeight, GreatestHeight));
        double unitsPerPixel = Math.Max(width / Chart.AreaWidth, height / areaHeight);
        return (tight.Resized(unitsPerPixel * Chart.AreaWidth, unitsPerPixel * areaHeight), areaHeight);
    }
}
