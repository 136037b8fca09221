namespace QepDsl.Generators.Analysis.Witnesses;

/// <summary>The second differences of a function in a few directions, which for a quadratic are its form, and their least eigenvalue.</summary>
internal sealed class Hessian
{
    public const int MostDirections = 24;

    private const int MostSweeps = 30;

    private readonly double[][] entries;
    private readonly double[][] vectors;
    private readonly double least, largest, error;
    private readonly bool isKnown = true;

    public Hessian(Func<double[], Sample> function, double[] point, IReadOnlyList<double[]> directions, double step)
    {
        int count = directions.Count;
        entries = [.. directions.Select(_ => new double[count])];
        vectors = [.. directions];
        Sample centre = function(point);
        Sample[] along = [.. directions.Select(direction => function(point.Plus(step, direction)))];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i && isKnown; j++)
            {
                Sample entry = function(point.Plus(step, directions[i]).Plus(step, directions[j])) - along[i] - along[j] + centre;
                entries[i][j] = entries[j][i] = entry.IsKnown ? entry.First : 0;
                (isKnown, error) = (entry.IsKnown, Math.Max(error, count * entry.Error));
            }
        }

        int sweeps = 0;
        while (sweeps < MostSweeps && Sweep()) sweeps++;

        int[] order = [.. Enumerable.Range(0, count).OrderBy(k => entries[k][k])];
        (least, largest) = (entries[order[0]][order[0]], order.Max(k => Math.Abs(entries[k][k])));
        LeastDirection = vectors[order[0]];
    }

    /// <summary>The eigenvector of the least eigenvalue, as a direction among points.</summary>
    public double[] LeastDirection { get; }

    public bool IsSemidefinite => IsAccurate && least >= -Tolerance;

    public bool IsSingularOrIndefinite => IsAccurate && least <= Tolerance;

    // Large constant or linear terms can drown the form.
    private bool IsAccurate => isKnown && (error <= 1e-10 * largest || (largest == 0 && error < 1e-10));

    private double Tolerance => 1e-14 * largest;

    // One sweep of Jacobi's method; false once the matrix is diagonal.
    private bool Sweep()
    {
        bool hasRotated = false;
        for (int p = 0; p < entries.Length; p++)
        {
            for (int q = 0; q < p; q++)
            {
                if (Math.Abs(entries[p][q]) <= 1e-16 * (Math.Abs(entries[p][p]) + Math.Abs(entries[q][q]))) continue;
                double angle = 0.5 * Math.Atan(2 * entries[p][q] / (entries[q][q] - entries[p][p]));
                double cos = Math.Cos(angle), sin = Math.Sin(angle);
                Rotate(entries, p, q, cos, sin);
                foreach (double[] row in entries) (row[p], row[q]) = ((cos * row[p]) - (sin * row[q]), (sin * row[p]) + (cos * row[q]));
                Rotate(vectors, p, q, cos, sin);
                hasRotated = true;
            }
        }

        return hasRotated;
    }

    private static void Rotate(double[][] rows, int p, int q, double cos, double sin) => (rows[p], rows[q]) = (
        Array.ConvertAll(rows[p], entry => cos * entry).Plus(-sin, rows[q]),
        Array.ConvertAll(rows[q], entry => cos * entry).Plus(sin, rows[p]));
}
