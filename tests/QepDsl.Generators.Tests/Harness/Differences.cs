namespace QepDsl.Generators.Tests.Harness;

internal delegate void Filler(Span<double> result);

internal delegate void PartFiller(int first, Span<double> result);

/// <summary>Central differences, and comparisons that allow for their error.</summary>
internal static class Differences
{
    public const double Rounding = 1e-11;
    public const double Truncation = 2e-6;

    private const double Step = 1e-6;

    /// <summary>Output spans start as NaN, so that an entry that is left unwritten shows.</summary>
    public static double[] Filled(int length, Filler fill)
    {
        double[] result = [.. Enumerable.Repeat(double.NaN, length)];
        fill(result);
        return result;
    }

    /// <summary>Every run of entries, computed alone, equals that part of the whole and leaves its neighbours untouched.</summary>
    public static void AssertParts(string what, double[] whole, PartFiller fill)
    {
        for (int first = 0; first < whole.Length; first++)
        {
            for (int end = first + 1; end <= whole.Length; end++)
            {
                double[] framed = Filled(whole.Length, result => fill(first, result[first..end]));
                AssertClose($"{what} from {first}", whole[first..end], framed[first..end], Rounding);
                Assert.Equal(whole.Length - (end - first), framed.Count(double.IsNaN));
            }
        }
    }

    public static double[] Unit(int length, int k) => [.. Enumerable.Range(0, length).Select(i => i == k ? 1.0 : 0)];

    public static double[] Moved(double[] point, double[] direction, double step) => [.. point.Zip(direction, (p, d) => p + (step * d))];

    public static double Dot(double[] a, double[] b) => a.Zip(b, (u, v) => u * v).Sum();

    public static double[] Along(Func<double, double[]> curve) => [.. curve(Step).Zip(curve(-Step), (ahead, behind) => ahead == behind ? 0 : (ahead - behind) / (2 * Step))];

    public static double[] Gradient(Func<double[], double> function, double[] point) =>
        [.. point.Select((_, k) => Along(step => [function(Moved(point, Unit(point.Length, k), step))])[0])];

    public static void AssertClose(string what, double[] expected, double[] actual, double tolerance, double scale = 0)
    {
        Assert.Equal(expected.Length, actual.Length);
        double size = expected.Where(double.IsFinite).Select(Math.Abs).Append(1).Append(Math.Abs(scale)).Max();
        for (int i = 0; i < expected.Length; i++)
        {
            Assert.True(expected[i] == actual[i] || Math.Abs(expected[i] - actual[i]) <= tolerance * size, $"{what}[{i}] of {expected.Length} is {actual[i]}, not {expected[i]}");
        }
    }
}
