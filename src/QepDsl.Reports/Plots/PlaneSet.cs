using OxyPlot;
using QepDsl.CompilerServices;
using QepDsl.Projections;

namespace QepDsl.Reports.Plots;

/// <summary>A convex set in the plane, known through its projection alone, which draws segments and unbounded sets too.</summary>
internal sealed class PlaneSet(SetEvaluator set, Vec x)
{
    private const int Directions = 64, MostHalvings = 24, MostCorners = 20_000;
    private const double LongestEdge = 0.01, Flatness = 2e-5;

    private readonly Projector projector = new();

    /// <summary>The set's nearest points to a ring around a window. Where it is unbounded, they lie as far out as the ring.</summary>
    public List<DataPoint> Extremes(Window window)
    {
        Place();
        return [.. Enumerable.Range(0, Directions).Select(k => Nearest(window, 2 * Math.PI * k / Directions)).OfType<DataPoint>()];
    }

    /// <summary>The corners of a polygon that matches the set within a window; none if the set is empty.</summary>
    public List<DataPoint> Outline(Window window)
    {
        Place();

        // Each boundary point in view has a normal that meets the ring, so it is the nearest to some point of the ring.
        List<DataPoint> corners = [];
        for (int k = 0; k < Directions; k++)
        {
            double from = 2 * Math.PI * k / Directions, to = 2 * Math.PI * (k + 1) / Directions;
            if (Nearest(window, from) is { } first && Nearest(window, to) is { } last) Trace(from, first, to, last, 0);
        }

        return WithoutSpareCorners(corners, window);

        void Trace(double from, DataPoint first, double to, DataPoint last, int halvings)
        {
            double middle = (from + to) / 2;
            bool isLong = window.Relative(first).DistanceTo(window.Relative(last)) > LongestEdge;
            if (isLong && halvings < MostHalvings && corners.Count < MostCorners && Nearest(window, middle) is { } between)
            {
                Trace(from, first, middle, between, halvings + 1);
                Trace(middle, between, to, last, halvings + 1);
                return;
            }

            // An edge that ends in a sharp corner gets that corner exactly, since a whole wedge of the ring projects onto it.
            corners.Add(first);
        }
    }

    private static List<DataPoint> WithoutSpareCorners(List<DataPoint> corners, Window window)
    {
        List<DataPoint> kept = [.. corners.Take(1)];
        for (int i = 1; i < corners.Count; i++)
        {
            ScreenPoint before = window.Relative(kept[^1]), here = window.Relative(corners[i]);
            ScreenPoint after = window.Relative(corners[(i + 1) % corners.Count]);
            if (here.DistanceTo(ScreenPointHelper.FindPointOnLine(here, before, after)) > Flatness) kept.Add(corners[i]);
        }

        return kept;
    }

    // One evaluator serves K at every x, so another place may have been visited since.
    private void Place()
    {
        projector.Bind(set, 2);
        projector.Move(x.AsSpan());
    }

    private DataPoint? Nearest(Window window, double angle)
    {
        Span<double> point = [window.Centre.X + (window.Width * Math.Cos(angle)), window.Centre.Y + (window.Height * Math.Sin(angle))];
        return projector.Project(point, point) == ProjectionOutcome.Ok ? new DataPoint(point[0], point[1]) : null;
    }
}
