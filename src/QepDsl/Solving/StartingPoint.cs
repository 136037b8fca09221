using QepDsl.Numerics;

namespace QepDsl.Solving;

/// <summary>Finds points from which a method can begin: where K is not empty and F has a value.</summary>
internal static class StartingPoint
{
    private const int TriesAtEachRadius = 6;

    private static ReadOnlySpan<double> Radii => [1, 0.01, 10, 1e-4, 100, 1e3, 1e6];

    /// <summary>The feasible point nearest to zero, if it will do.</summary>
    public static void Choose(Run run, Span<double> y)
    {
        using Workspace.Scope scope = run.Memory.Open();
        y.Clear();
        Span<double> point = run.Memory.Take(run.PointLength);
        run.Complete(y, point);
        MakeUsable(run, point);
        point[..y.Length].CopyTo(y);
    }

    /// <summary>
    /// Replaces a point by its projection onto K, or by a usable point not far from it. Domains usually end at K's boundary,
    /// and a mean of projections lies inside. After false, the point is the most telling one that was tried.
    /// </summary>
    public static bool MakeUsable(Run run, Span<double> point)
    {
        using Workspace.Scope scope = run.Memory.Open();
        int n = run.Dimension;
        Span<double> trial = run.Memory.TakeCopy(point), value = run.Memory.Take(point.Length);
        if (Enter(run, trial)) trial.CopyTo(point);
        if (run.Obstacle == Obstacle.FeasibleSet) return false;
        if (run.Obstacle == Obstacle.None && run.Apply(point, value) && (run.Constraints.IsFixed || run.MoveTo(point))) return true;

        Span<double> mean = run.Memory.Take(n);
        SeededRandom random = new(5);
        foreach (double radius in Radii)
        {
            point[..n].CopyTo(mean);
            for (int attempt = 0, count = 0; attempt < TriesAtEachRadius && !run.IsInterrupted; attempt++)
            {
                for (int i = 0; i < n; i++) trial[i] = Guess(attempt, point[i], radius, ref random);
                if (!Enter(run, trial)) continue;
                count++;
                for (int i = 0; i < n; i++) mean[i] += (trial[i] - mean[i]) / (count + 1);
                if (IsUsable(run, mean, point, value) || IsUsable(run, trial[..n], point, value)) return true;
            }
        }

        return false;
    }

    /// <summary>Most domains hold all positive points, so the first guesses move every entry alike.</summary>
    private static double Guess(int attempt, double entry, double radius, ref SeededRandom random) => attempt switch
    {
        0 => entry + radius,
        1 => entry - radius,
        2 => radius,
        3 => 0,
        _ => entry + (radius * random.NextSigned()),
    };

    private static bool Enter(Run run, Span<double> point) => run.MoveTo(point) && run.Project(point, point);

    private static bool IsUsable(Run run, ReadOnlySpan<double> y, Span<double> point, Span<double> value)
    {
        using Workspace.Scope scope = run.Memory.Open();
        Span<double> candidate = run.Memory.Take(point.Length), projected = run.Memory.Take(y.Length);
        run.Complete(y, candidate);
        if (!run.Apply(candidate, value) || !run.MoveTo(y) || !run.Project(y, projected)) return false;
        candidate.CopyTo(point);
        return true;
    }
}
