using OxyPlot;

namespace QepDsl.Reports.Plots;

/// <summary>Finds where a set's name can stand: inside it, and as far as possible from every line of the picture.</summary>
internal static class ClearSpot
{
    private const int Grid = 48;
    private const double LeastClearance = 19, RoomForLabel = 24;

    /// <summary>The best spot, or null if the set has no room, in which case the legend alone names it.</summary>
    public static DataPoint? In(List<DataPoint> outline, Scene scene)
    {
        Window window = scene.Window;
        List<DataPoint> frame =
            [new(window.Left, window.Top), new(window.Right, window.Top), new(window.Right, window.Bottom), new(window.Left, window.Bottom)];
        List<DataPoint>[] sets = [.. new[] { scene.Feasible, scene.Constraints }.OfType<List<DataPoint>>()];
        ScreenPoint[][] lines =
        [
            .. sets.Append(frame).Append(scene.FirstConstraints ?? []).Select(polygon => Pixels([.. polygon, .. polygon.Take(1)])),
            Pixels([.. scene.Path.Take(100), scene.Y, scene.X]),
        ];
        ScreenPoint[] own = Pixels(outline);
        ScreenPoint[][] others = [.. sets.Where(set => set != outline && set.Count > 2).Select(Pixels)];

        // A name in the part that two sets share could belong to either.
        (DataPoint Point, double Clearance)[] spots =
        [
            .. from column in Enumerable.Range(1, Grid - 1)
               from row in Enumerable.Range(1, Grid - 1)
               let point = new DataPoint(window.Left + (window.Width * column / Grid), window.Bottom + (window.Height * row / Grid))
               let pixel = scene.Pixel(point)
               where ScreenPointHelper.IsPointInPolygon(pixel, own) && !others.Any(other => ScreenPointHelper.IsPointInPolygon(pixel, other))
               select (point, Clearance(pixel)),
        ];
        return spots.DefaultIfEmpty().MaxBy(spot => spot.Clearance) is { Clearance: >= LeastClearance } best ? best.Point : null;

        double Clearance(ScreenPoint pixel) => Math.Min(
            lines.Where(line => line.Length > 1).Min(line => pixel.DistanceTo(ScreenPointHelper.FindNearestPointOnPolyline(pixel, line))),
            Pixels([scene.X, scene.Y]).Min(pixel.DistanceTo) - RoomForLabel);

        ScreenPoint[] Pixels(List<DataPoint> points) => [.. points.Select(scene.Pixel)];
    }
}
