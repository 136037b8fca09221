namespace QepDsl.Tests.Solving;

/// <summary>Slow and obvious computations that share no code with the library's solver.</summary>
internal static class Reference
{
    /// <summary>Hildreth's method: coordinate ascent on the multipliers of the rows ⟨normal, y⟩ ≤ limit.</summary>
    public static Vec ProjectOntoPolyhedron(Vec point, IReadOnlyList<(Vec Normal, double Limit)> rows)
    {
        double[] multipliers = new double[rows.Count];
        for (int sweep = 0; sweep < 20_000; sweep++)
        {
            double moved = 0;
            for (int r = 0; r < rows.Count; r++)
            {
                (Vec normal, double limit) = rows[r];
                double change = Math.Max(-multipliers[r], (Dot(normal, point) - limit) / SumOfSquares(normal));
                multipliers[r] += change;
                point -= change * normal;
                moved += Math.Abs(change) * Norm(normal);
            }

            if (moved < 1e-12) break;
        }

        return point;
    }

    public static Vec ProjectOntoBall(Vec point, Vec centre, double radius) => centre + Math.Min(1, radius / Norm(point - centre)) * (point - centre);

    public static Vec Uniform(Random random, int length, double low, double high) => Vec.From(length, _ => low + (high - low) * random.NextDouble());
}
