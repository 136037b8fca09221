using QepDsl.Numerics;
using QepDsl.Solving;

namespace QepDsl.Methods;

/// <summary>Draws starting points, at distances that range over several orders of magnitude, and inside K's bounds where it has them.</summary>
internal struct Restarts(int seed)
{
    private SeededRandom random = new(seed);
    private int drawn;

    private static ReadOnlySpan<double> Radii => [1, 3, 10, 0.3, 3, 30, 1, 10, 100];

    /// <summary>A projected draw lies on K's boundary, where formulas are at their wildest. The mean of several lies well inside.</summary>
    public void DrawInside(Run run, ReadOnlySpan<double> centre, Span<double> point)
    {
        const int Draws = 20;
        using Workspace.Scope scope = run.Memory.Open();
        Span<double> draw = run.Memory.Take(point.Length);
        Draw(run, centre, point);
        for (int attempt = 0, count = 0; attempt < Draws && !run.IsInterrupted; attempt++)
        {
            Draw(run, centre, draw);
            if (!run.MoveTo(point) || !run.Project(draw, draw)) continue;
            count++;
            for (int i = 0; i < point.Length; i++) point[i] += (draw[i] - point[i]) / count;
        }
    }

    /// <summary>Writes a point, or y alone, about a centre.</summary>
    public void Draw(Run run, ReadOnlySpan<double> centre, Span<double> point)
    {
        int n = run.Dimension;
        bool hasBounds = run.MoveTo(centre);
        double radius = Radii[drawn++ % Radii.Length];
        for (int i = 0; i < n; i++)
        {
            double reach = radius * (1 + Math.Abs(centre[i])), low = centre[i] - reach, high = centre[i] + reach;

            // Bounds that move say little about where else a solution may be, so every other draw ignores them.
            if (hasBounds && (run.Constraints.IsFixed || drawn % 2 == 0))
            {
                double lower = run.Constraints.Lower[i], upper = run.Constraints.Upper[i], middle = Math.Clamp(centre[i], lower, upper);
                (low, high) = (Math.Max(middle - reach, lower), Math.Min(middle + reach, upper));
            }

            point[i] = low + (random.Next() * (high - low));
        }

        run.Complete(point[..n], point);
    }
}
