using QepDsl.Generators.Model;

namespace QepDsl.Generators.Analysis.Witnesses;

/// <summary>One round of a constraint, at one x.</summary>
internal sealed class Row(Instance instance, Constraint constraint, int[] rounds, double[]? x)
{
    public Constraint Constraint => constraint;

    /// <summary>Whether its guard holds for all data. If not, it still confines the search, but cannot be blamed.</summary>
    public required bool IsCertain { get; init; }

    public required bool IsAffine { get; init; }

    public Sample At(double[] y)
    {
        for (int k = 0; k < rounds.Length; k++) instance.Bind(constraint.Loops[k], rounds[k]);
        return instance.At(constraint.Value, x, y);
    }

    /// <summary>Whether the point meets it, to rounding, whatever the data.</summary>
    public bool Holds(double[] y) => At(y) is var value
        && (value.IsKnown ? (constraint.IsEquality ? Math.Abs(value.First) : value.First) <= 8 * value.Error : IsVoid(value));

    /// <summary>Whether the value is that of a bound at infinity.</summary>
    public bool IsVoid(Sample value) => !constraint.IsEquality && value.IsExact && double.IsNegativeInfinity(value.First);

    /// <summary>The gradient by differences, in the entries that the row reads; null if it depends on data.</summary>
    public List<(int Index, double Slope)>? Gradient(double[] y)
    {
        SortedSet<int> reads = instance.Reads = [];
        Sample value = At(y);
        instance.Reads = null;
        List<(int Index, double Slope)> gradient = [];
        foreach (int index in reads)
        {
            double entry = y[index], step = IsAffine ? 1 : 1e-7 * (1 + Math.Abs(entry));
            y[index] += step;
            Sample change = At(y) - value;
            y[index] = entry;
            if (!change.IsKnown) return null;
            if (change.First != 0) gradient.Add((index, change.First / step));
        }

        return gradient;
    }
}
