namespace QepDsl;

/// <summary>
/// The vector functions of the modelling language; import them with <c>using static QepDsl.Algebra</c>.
/// Functions of single numbers are those of <see cref="Math"/>.
/// </summary>
public static class Algebra
{
    /// <summary>The sum of the entries.</summary>
    public static double Sum(Vec vector) => Sum(vector.Length, i => vector[i]);

    /// <summary>The sum of <paramref name="term"/>(i) for i from 0 to <paramref name="count"/> − 1.</summary>
    public static double Sum(int count, Func<int, double> term) => Indices(count).Sum(term);

    /// <summary>Whether <paramref name="condition"/>(i) holds for every i from 0 to <paramref name="count"/> − 1.</summary>
    public static bool All(int count, Func<int, bool> condition) => Indices(count).All(condition);

    /// <summary>The greatest entry, or −∞ if there is none.</summary>
    public static double Max(Vec vector) => Max(vector.Length, i => vector[i]);

    /// <summary>The greatest <paramref name="term"/>(i) for i from 0 to <paramref name="count"/> − 1, or −∞ if there is none.</summary>
    public static double Max(int count, Func<int, double> term) =>
        Indices(count).Select(term).Aggregate(double.NegativeInfinity, Math.Max);

    /// <summary>The greater of each pair of entries.</summary>
    public static Vec Max(Vec left, Vec right) => left.Zip(right, Math.Max);

    /// <summary>The greater of each entry and a number.</summary>
    public static Vec Max(Vec left, double right) => left.Map(a => Math.Max(a, right));

    /// <summary>The greater of a number and each entry.</summary>
    public static Vec Max(double left, Vec right) => Max(right, left);

    /// <summary>The least entry, or +∞ if there is none.</summary>
    public static double Min(Vec vector) => Min(vector.Length, i => vector[i]);

    /// <summary>The least <paramref name="term"/>(i) for i from 0 to <paramref name="count"/> − 1, or +∞ if there is none.</summary>
    public static double Min(int count, Func<int, double> term) =>
        Indices(count).Select(term).Aggregate(double.PositiveInfinity, Math.Min);

    /// <summary>The lesser of each pair of entries.</summary>
    public static Vec Min(Vec left, Vec right) => left.Zip(right, Math.Min);

    /// <summary>The lesser of each entry and a number.</summary>
    public static Vec Min(Vec left, double right) => left.Map(a => Math.Min(a, right));

    /// <summary>The lesser of a number and each entry.</summary>
    public static Vec Min(double left, Vec right) => Min(right, left);

    /// <summary>The inner product.</summary>
    public static double Dot(Vec left, Vec right) => Sum(left * right);

    /// <summary>The sum of the squared entries.</summary>
    public static double SumOfSquares(Vec vector) => Dot(vector, vector);

    /// <summary>The Euclidean norm.</summary>
    public static double Norm(Vec vector) => Math.Sqrt(SumOfSquares(vector));

    /// <summary>The sum of the absolute values.</summary>
    public static double Norm1(Vec vector) => Sum(Abs(vector));

    /// <summary>The absolute value of each entry.</summary>
    public static Vec Abs(Vec vector) => vector.Map(Math.Abs);

    /// <summary>The exponential of each entry.</summary>
    public static Vec Exp(Vec vector) => vector.Map(Math.Exp);

    /// <summary>The natural logarithm of each entry.</summary>
    public static Vec Log(Vec vector) => vector.Map(Math.Log);

    /// <summary>The square root of each entry.</summary>
    public static Vec Sqrt(Vec vector) => vector.Map(Math.Sqrt);

    /// <summary>The sine of each entry.</summary>
    public static Vec Sin(Vec vector) => vector.Map(Math.Sin);

    /// <summary>The cosine of each entry.</summary>
    public static Vec Cos(Vec vector) => vector.Map(Math.Cos);

    /// <summary>Each entry raised to one power.</summary>
    public static Vec Pow(Vec vector, double exponent) => vector.Map(a => Math.Pow(a, exponent));

    /// <summary>Each entry raised to its own power.</summary>
    public static Vec Pow(Vec vector, Vec exponent) => vector.Zip(exponent, Math.Pow);

    // A negative count is an empty range, as it is for a loop.
    private static IEnumerable<int> Indices(int count) => Enumerable.Range(0, Math.Max(count, 0));
}
