namespace QepDsl.Generators.Analysis.Witnesses;

/// <summary>The points that meet some equations normal · y + offset = 0, kept orthonormal.</summary>
internal sealed class Subspace
{
    private readonly List<(double[] Normal, double Offset)> equations = [];

    public IEnumerable<double[]> Normals => equations.Select(equation => equation.Normal);

    public int Count => equations.Count;

    /// <summary>Adds an equation and gives the new part of its normal, or null if it has none.</summary>
    public double[]? Add(double[] normal, double offset = 0)
    {
        double before = Math.Sqrt(normal.Dot(normal));
        foreach ((double[] earlier, double earlierOffset) in equations)
        {
            double share = normal.Dot(earlier);
            if (share != 0) (normal, offset) = (normal.Plus(-share, earlier), offset - (share * earlierOffset));
        }

        double length = Math.Sqrt(normal.Dot(normal));
        if (!(length > 1e-8 * before)) return null;
        equations.Add((Array.ConvertAll(normal, entry => entry / length), offset / length));
        return equations[equations.Count - 1].Normal;
    }

    public double[] Nearest(double[] point) =>
        equations.Aggregate(point, (near, equation) => near.Plus(-(near.Dot(equation.Normal) + equation.Offset), equation.Normal));
}
