using OxyPlot;

namespace QepDsl.Reports.Plots;

/// <summary>Cuts a long curve down to what a figure can show, without losing a spike.</summary>
internal static class Thinning
{
    public const int Stretches = 400;

    // OxyPlot's own arithmetic overflows beyond this.
    private const double Largest = 1e150;

    public static bool IsDrawable(DataPoint point) => Math.Abs(point.X) < Largest && Math.Abs(point.Y) < Largest;

    /// <summary>The ends, and the lowest and highest point of each stretch. An undefined point marks a gap.</summary>
    public static List<DataPoint> Thin(int count, Func<int, DataPoint> point)
    {
        IEnumerable<int> kept = count <= 2 * Stretches
            ? Enumerable.Range(0, count)
            : Enumerable.Range(0, Stretches).SelectMany(Extremes).Prepend(0).Append(count - 1).Distinct();
        return [.. kept.Select(point).Select(p => IsDrawable(p) ? p : DataPoint.Undefined)];

        int[] Extremes(int stretch)
        {
            int first = (int)((long)count * stretch / Stretches), end = (int)((long)count * (stretch + 1) / Stretches);
            (int lowest, int highest, double low, double high) = (first, first, double.PositiveInfinity, double.NegativeInfinity);
            for (int i = first; i < end; i++)
            {
                DataPoint candidate = point(i);
                if (!IsDrawable(candidate)) continue;
                if (candidate.Y < low) (lowest, low) = (i, candidate.Y);
                if (candidate.Y > high) (highest, high) = (i, candidate.Y);
            }

            return [Math.Min(lowest, highest), Math.Max(lowest, highest)];
        }
    }
}
