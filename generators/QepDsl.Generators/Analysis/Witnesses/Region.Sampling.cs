namespace QepDsl.Generators.Analysis.Witnesses;

// Points of the set, by the relaxation method from starts of several sizes. The starts are round, for readable witnesses.
internal sealed partial class Region
{
    private const int MostRounds = 60;
    private const double Overshoot = 1.25;

    private static readonly double[] Scales = [1, 2, 2, 0.25, 8, 1, 64, 0.5];

    private readonly Dictionary<int, double[]?> samples = [];

    public IEnumerable<double[]> Samples()
    {
        for (int trial = 0; trial < Scales.Length && !instance.IsSpent; trial++)
        {
            if (!samples.TryGetValue(trial, out double[]? point))
            {
                samples[trial] = point = Relax(Start(trial), null) is { } found && Contains(found) ? found : null;
            }

            if (point is not null) yield return point;
        }
    }

    /// <summary>Points that break one row and meet the others.</summary>
    public IEnumerable<double[]> SamplesBeyond(Row row) =>
        Enumerable.Range(0, Scales.Length).TakeWhile(_ => !instance.IsSpent).Select(trial => Relax(Start(trial), row)).OfType<double[]>();

    /// <summary>Each direction, and after it the same less its part across a row's boundary.</summary>
    public IEnumerable<double[]> WithTangents(IEnumerable<double[]> directions, Row row, double[] point, List<double[]> free)
    {
        Subspace? boundary = null;
        foreach (double[] direction in directions)
        {
            yield return direction;
            if (boundary is null)
            {
                double[] gradient = Dense(row.Gradient(point) ?? []);
                (boundary = new()).Add(free.Aggregate(new double[point.Length], (sum, axis) => sum.Plus(gradient.Dot(axis), axis)));
            }

            yield return boundary.Nearest(direction);
        }
    }

    private double[] Start(int trial) => [.. lower.Select((low, k) =>
    {
        double high = upper[k], share = trial == 0 ? 0.5 : (1 + Math.Floor(15 * Points.Scatter(trial, k, 0))) / 16, width = 2 * Scales[trial];
        if (high - low <= width || (trial % 2 == 0 && !double.IsInfinity(high - low))) return low + (share * (high - low));

        // A window as near the origin as the bounds allow.
        return Math.Min(Math.Max(-width / 2, low), high - width) + (share * width);
    })];

    private double[]? Relax(double[] point, Row? reversed)
    {
        for (int round = 0; round < MostRounds && !instance.IsSpent; round++)
        {
            point = equalities.Nearest(point);
            instance.Spend((point.Length * (1 + equalities.Count) / 8) + faces.Count);
            bool hasMoved = Reflect(point);
            foreach (var (terms, offset) in faces) hasMoved |= StepBack(point, terms, Dot(terms, point) + offset);
            if (hasMoved) continue;
            foreach (Row row in Rows.Where(row => !row.IsAffine))
            {
                Sample value = row.At(point);
                if (row == reversed ? value.IsPositive : row.Holds(point)) continue;
                if (!value.IsKnown || row.Gradient(point) is not { Count: > 0 } gradient) return null;
                hasMoved = true;
                double leastStep = 1e-3 * gradient.Max(term => Math.Abs(term.Slope));
                if (row == reversed) StepBack(point, gradient.ConvertAll(term => (term.Index, -term.Slope)), Math.Max(-value.First, leastStep));
                else StepBack(point, gradient, value.First);
            }

            if (!hasMoved) return point;
        }

        return null;
    }

    // Inside is better than on the boundary, where a formula may be undefined and few directions are open.
    private bool Reflect(double[] point)
    {
        bool hasMoved = false;
        for (int k = 0; k < point.Length; k++)
        {
            double outside = Math.Max(lower[k] - point[k], point[k] - upper[k]);
            if (outside <= 0) continue;
            double depth = Math.Max(Math.Min(outside / 2, (upper[k] - lower[k]) / 4), 0);
            point[k] = point[k] < lower[k] ? lower[k] + depth : upper[k] - depth;
            hasMoved |= outside > 1e-14;
        }

        return hasMoved;
    }

    private static bool StepBack(double[] point, List<(int Index, double Slope)> gradient, double excess)
    {
        if (excess <= 0) return false;
        double step = Overshoot * excess / gradient.Sum(term => term.Slope * term.Slope);
        foreach ((int index, double slope) in gradient) point[index] -= step * slope;
        return true;
    }
}
