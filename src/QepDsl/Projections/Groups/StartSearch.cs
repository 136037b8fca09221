namespace QepDsl.Projections.Groups;

/// <summary>
/// Looks for a point at which to begin linearising: one where every row is defined, and which is no wilder than it need
/// be. From a distant point, Newton's method on an exponential would gain only one unit a step.
/// </summary>
internal sealed class StartSearch(Group group)
{
    private const int LeastAttempts = 3, MostAttempts = 160;

    private int attempt, best;
    private double bestViolation;

    public bool HasFailed => attempt == MostAttempts;

    public void Begin()
    {
        (attempt, best, bestViolation) = (0, -1, double.PositiveInfinity);
        Write(0);
    }

    /// <summary>
    /// Takes the violation at the present candidate, +∞ if it is undefined. True if that is the start; otherwise writes
    /// another.
    /// </summary>
    public bool Accepts(double violation)
    {
        if (violation < bestViolation) (best, bestViolation) = (attempt, violation);
        bool hasSeenEnough = best >= 0 && (bestViolation == 0 || attempt >= LeastAttempts - 1);
        if (hasSeenEnough && best == attempt) return true;
        attempt = hasSeenEnough ? best : attempt + 1;
        if (hasSeenEnough) bestViolation = 0;
        Write(attempt);
        return false;
    }

    /// <summary>
    /// The point itself, the origin, and then constant, rising and falling vectors of ever more remote sizes, inside the
    /// bounds.
    /// </summary>
    private void Write(int candidate)
    {
        ReadOnlySpan<int> variables = group.Variables;
        ReadOnlySpan<double> lower = group.Model.Bounds.Lower, upper = group.Model.Bounds.Upper, x = group.Model.X;
        (int round, int pattern) = Math.DivRem(Math.Max(0, candidate - 2), 6);
        double size = Math.Pow(3, round % 2 == 0 ? round / 2 : -(round + 1) / 2);
        for (int k = 0; k < variables.Length; k++)
        {
            int j = variables[k];
            double margin = candidate == 0 ? 0 : Math.Min(Math.Min(1, size), (upper[j] - lower[j]) / 4);
            double near = x.Length == lower.Length ? x[j] : 0;
            double entry = candidate == 0 ? group.Request.Point[j] : candidate == 1 ? 0 : pattern switch
            {
                0 => size,
                1 => -size,
                2 => near + size,
                3 => near - size,
                4 => size * (k + 1),
                _ => size * (variables.Length - k),
            };
            group.Request.Result[j] = Box.Clamp(entry, lower[j] + margin, upper[j] - margin);
        }
    }
}
