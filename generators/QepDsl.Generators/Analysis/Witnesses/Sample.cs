namespace QepDsl.Generators.Analysis.Witnesses;

/// <summary>
/// A value computed for two unrelated choices of the data, with a bound on its rounding. Only sums and products of data are
/// really computed; any other function of data counts as fresh data. So the value is a polynomial in independent unknowns,
/// and if the two choices agree, it is the same for all data.
/// </summary>
internal readonly record struct Sample(double First, double Second, double Error)
{
    private const double Rounding = 2.3e-16;

    // Covers constants that were rounded before they were typed, and library functions.
    private const double Safety = 1e4;

    public static Sample Undefined => double.NaN;

    /// <summary>Whether no data has gone into it.</summary>
    public bool IsExact => First == Second;

    /// <summary>Whether it is finite, and the data in it has cancelled.</summary>
    public bool IsKnown => Math.Abs(First - Second) <= 2 * Error && !double.IsInfinity(Error);

    public bool DependsOnData => Math.Abs(First - Second) > 2 * Error;

    public bool IsPositive => IsKnown && First > Math.Max(Safety * Error, 1e-200);

    public bool IsNegative => (-this).IsPositive;

    public static implicit operator Sample(double value) => new(value, value, 0);

    public static Sample operator +(Sample a, Sample b) => Rounded(a.First + b.First, a.Second + b.Second, a.Error + b.Error);

    public static Sample operator -(Sample a) => new(-a.First, -a.Second, a.Error);

    public static Sample operator -(Sample a, Sample b) => a + -b;

    public static Sample operator *(Sample a, Sample b) =>
        Rounded(a.First * b.First, a.Second * b.Second, (a.Size * b.Error) + (b.Size * a.Error) + (a.Error * b.Error));

    private double Size => Math.Max(Math.Abs(First), Math.Abs(Second));

    /// <summary>An entry of a point, which was itself computed.</summary>
    public static Sample Coordinate(double value) => Rounded(value, value, 0);

    /// <summary>Data about which nothing is known, except that the same key and arguments give the same value.</summary>
    public static Sample Data(int key, Sample a = default, Sample b = default) => double.IsNaN(a.First) || double.IsNaN(b.First)
        ? Undefined
        : new(1 + Points.Scatter(2L * key, a.First, b.First), 1 + Points.Scatter((2L * key) + 1, a.Second, b.Second), 0);

    /// <summary>A function that is no polynomial, which the key names.</summary>
    public static Sample Apply(int key, Sample a, Sample b, Func<double, double, double> function)
    {
        if (!a.IsExact || !b.IsExact) return Data(key, a, b);
        double value = function(a.First, b.First);
        double Change(double da, double db) =>
            (da != 0 || db != 0) && Math.Abs(function(a.First + da, b.First + db) - value) is > 0 and var change ? change : 0;
        return Rounded(value, value, Math.Max(Change(a.Error, 0), Change(-a.Error, 0)) + Math.Max(Change(0, b.Error), Change(0, -b.Error)));
    }

    private static Sample Rounded(double first, double second, double error) =>
        new(first, second, error + (Rounding * Math.Max(Math.Abs(first), Math.Abs(second))));
}
