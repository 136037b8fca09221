using QepDsl.Generators.Model;

namespace QepDsl.Generators.Analysis.Witnesses;

/// <summary>C, or K at one x, as a place to look for witnesses. Only <see cref="Contains"/> decides; the rest proposes.</summary>
internal sealed partial class Region
{
    private const int MostEqualities = 64;
    private const int TrialMoves = 3;

    private readonly Instance instance;
    private readonly double[] lower, upper;
    private readonly List<(List<(int Index, double Slope)> Terms, double Offset)> faces = [];
    private readonly Subspace equalities = new();

    private Region(Instance instance, int dimension, double[]? x)
    {
        (this.instance, X) = (instance, x);
        lower = [.. Enumerable.Repeat(double.NegativeInfinity, dimension)];
        upper = [.. Enumerable.Repeat(double.PositiveInfinity, dimension)];
    }

    /// <summary>Null where it does not matter, or could be anything.</summary>
    public double[]? X { get; }

    public List<Row> Rows { get; } = [];

    /// <summary>Null if C depends on data.</summary>
    public static Region? OfFeasibleSet(Instance instance) => Of(instance, instance.Model.FeasibleSet, instance.FeasibleDimension, null);

    /// <summary>The whole space, which can speak for a K of inequalities on data in what does not vary from place to place.</summary>
    public static Region? AroundConstraintMap(Instance instance) =>
        instance.Model.ConstraintMap.Any(constraint => constraint.IsEquality) || OfConstraintMap(instance).Any()
            ? null
            : Of(instance, [], instance.Dimension, null);

    /// <summary>K at a few points of C; none if it depends on data.</summary>
    public static IEnumerable<Region> OfConstraintMap(Instance instance)
    {
        ProblemModel model = instance.Model;
        Region? At(double[]? x) => Of(instance, model.ConstraintMap, instance.Dimension, x);
        bool moves = model.ConstraintMap.Any(constraint => constraint.Value.Uses(Inputs.X));
        if (!moves || OfFeasibleSet(instance) is not { } feasible) return new[] { At(null) }.OfType<Region>();

        // Without C a solution has x = y, so the model lives only at points that K reaches.
        bool isClassical = model.FeasibleSet.Count == 0 && model.Distance is null;
        IEnumerable<double[]?> points = feasible.Samples().Select(x => isClassical ? At(x)?.Samples().FirstOrDefault() : x);
        return points.Where(x => x is not null).Take(TrialMoves).Select(At).OfType<Region>();
    }

    /// <summary>Whether the point is in the set whatever the data.</summary>
    public bool Contains(double[] point) => Rows.TrueForAll(row => row.Holds(point));

    /// <summary>Orthonormal directions within a block that keep the equalities.</summary>
    public List<double[]> FreeDirections(Block block)
    {
        Subspace taken = new();
        foreach (double[] normal in equalities.Normals)
        {
            taken.Add([.. normal.Select((entry, k) => k >= block.Start && k < block.End ? entry : 0)]);
        }

        // In a long block, the two ends are where formulas differ.
        IEnumerable<int> indices =
            block.Indices.Where(k => k < block.Start + (Hessian.MostDirections / 2) || k >= block.End - (Hessian.MostDirections / 2));
        return [.. indices.Select(k => taken.Add(Points.Axis(lower.Length, k))).OfType<double[]>()];
    }

    /// <summary>How far one can go from a point before an affine inequality fails.</summary>
    public double Reach(double[] point, double[] direction, double sign)
    {
        double reach = double.PositiveInfinity;
        for (int k = 0; k < point.Length; k++)
        {
            double rate = sign * direction[k];
            if (Math.Abs(rate) > 1e-12) reach = Math.Min(reach, ((rate > 0 ? upper[k] : lower[k]) - point[k]) / rate);
        }

        foreach ((List<(int Index, double Slope)> terms, double offset) in faces)
        {
            double rate = sign * Dot(terms, direction);
            if (rate > 0) reach = Math.Min(reach, -(Dot(terms, point) + offset) / rate);
        }

        instance.Spend((point.Length / 8) + faces.Count);
        return Math.Max(reach, 0);
    }

    /// <summary>A point on a line, with what rounding put outside the bounds put back.</summary>
    public double[] Along(double[] point, double step, double[] direction)
    {
        double[] moved = point.Plus(step, direction);
        for (int k = 0; k < moved.Length; k++) moved[k] = Math.Min(Math.Max(moved[k], lower[k]), upper[k]);
        return moved;
    }

    private static Region? Of(Instance instance, IReadOnlyList<Constraint> constraints, int dimension, double[]? x)
    {
        Region region = new(instance, dimension, x);
        Degree degree = new(Inputs.Y);

        // A condition on data alone either holds or leaves no problem to speak of.
        foreach (Constraint constraint in constraints.Where(constraint => !constraint.Value.IsData))
        {
            bool hasKnownRounds = instance.ForEach(constraint.Loops, rounds =>
            {
                Sample guard = instance.At(constraint.Guard, null, null);
                if (guard is { IsExact: true, First: 0 }) return;
                bool isAffine = degree.Of(constraint.Value) <= 1;
                region.Rows.Add(new(instance, constraint, rounds, x) { IsCertain = guard.IsExact, IsAffine = isAffine });
            });
            if (!hasKnownRounds) return null;
        }

        double[] origin = new double[dimension];
        return region.Rows.TrueForAll(row => !row.IsAffine || region.AddAffine(row, origin)) && region.AddFixedVariables() ? region : null;
    }

    private static double Dot(List<(int Index, double Slope)> terms, double[] point)
    {
        double sum = 0;
        foreach ((int index, double slope) in terms) sum += slope * point[index];
        return sum;
    }

    private bool AddAffine(Row row, double[] origin)
    {
        Sample offset = row.At(origin);
        if (row.IsVoid(offset)) return true;
        if (!offset.IsKnown || row.Gradient(origin) is not { } terms) return false;
        bool isEquality = row.Constraint.IsEquality;
        if (terms is [var (index, slope)])
        {
            if (isEquality || slope > 0) upper[index] = Math.Min(upper[index], -offset.First / slope);
            if (isEquality || slope < 0) lower[index] = Math.Max(lower[index], -offset.First / slope);
        }
        else if (isEquality)
        {
            equalities.Add(Dense(terms), offset.First);
        }
        else if (terms.Count > 0)
        {
            faces.Add((terms, offset.First));
        }

        return equalities.Count <= MostEqualities;
    }

    private bool AddFixedVariables()
    {
        for (int k = 0; k < lower.Length && equalities.Count <= MostEqualities; k++)
        {
            if (lower[k] >= upper[k]) equalities.Add(Points.Axis(lower.Length, k), -lower[k]);
        }

        return equalities.Count <= MostEqualities;
    }

    private double[] Dense(List<(int Index, double Slope)> terms)
    {
        double[] dense = new double[lower.Length];
        foreach ((int index, double slope) in terms) dense[index] = slope;
        return dense;
    }
}
