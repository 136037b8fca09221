using System.Globalization;

namespace QepDsl.Generators.Analysis.Witnesses;

/// <summary>Small dense vectors.</summary>
internal static class Points
{
    private const int PrintedEntries = 6;

    public static double[] Axis(int dimension, int index)
    {
        double[] axis = new double[dimension];
        axis[index] = 1;
        return axis;
    }

    public static double Dot(this double[] a, double[] b)
    {
        double sum = 0;
        for (int k = 0; k < a.Length; k++) sum += a[k] * b[k];
        return sum;
    }

    public static double[] Plus(this double[] point, double step, double[] direction)
    {
        double[] sum = new double[point.Length];
        for (int k = 0; k < sum.Length; k++) sum[k] = point[k] + (step * direction[k]);
        return sum;
    }

    /// <summary>The direction scaled so that its largest entry is 1, or null if it is zero or not finite.</summary>
    public static double[]? Scaled(this double[] direction) =>
        direction.Max(Math.Abs) is > 1e-9 and < double.PositiveInfinity and var size ? Array.ConvertAll(direction, entry => entry / size) : null;

    /// <summary>A number in [0, 1) that looks random and depends only on the arguments, so that every build reports the same.</summary>
    public static double Scatter(long key, double a, double b)
    {
        ulong bits = Mix(Mix(Mix((ulong)key) ^ (ulong)BitConverter.DoubleToInt64Bits(a + 0.0)) ^ (ulong)BitConverter.DoubleToInt64Bits(b + 0.0));
        return (bits >> 11) / (double)(1L << 53);

        // The output function of SplitMix64.
        static ulong Mix(ulong z)
        {
            z += 0x9E3779B97F4A7C15;
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return z ^ (z >> 31);
        }
    }

    public static string Text(double value) => (value + 0.0).ToString("G5", CultureInfo.InvariantCulture);

    public static string Text(this double[] point) => point.Length == 1
        ? Text(point[0])
        : $"({string.Join(", ", point.Take(PrintedEntries).Select(Text))}{(point.Length > PrintedEntries ? ", …" : "")})";
}
