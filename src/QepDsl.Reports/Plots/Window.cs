using OxyPlot;

namespace QepDsl.Reports.Plots;

/// <summary>A rectangle of the plane.</summary>
internal readonly record struct Window(double Left, double Right, double Bottom, double Top)
{
    public double Width => Right - Left;

    public double Height => Top - Bottom;

    public double Size => Math.Max(Width, Height);

    public DataPoint Centre => new((Left + Right) / 2, (Bottom + Top) / 2);

    public static Window Around(IReadOnlyCollection<DataPoint> points) =>
        new(points.Min(p => p.X), points.Max(p => p.X), points.Min(p => p.Y), points.Max(p => p.Y));

    public Window Resized(double width, double height) =>
        new(Centre.X - (width / 2), Centre.X + (width / 2), Centre.Y - (height / 2), Centre.Y + (height / 2));

    public bool Contains(DataPoint point) => point.X >= Left && point.X <= Right && point.Y >= Bottom && point.Y <= Top;

    /// <summary>A point in coordinates that run from 0 to 1 across the window.</summary>
    public ScreenPoint Relative(DataPoint point) => new((point.X - Left) / Width, (point.Y - Bottom) / Height);
}
