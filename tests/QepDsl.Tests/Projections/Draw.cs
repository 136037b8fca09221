namespace QepDsl.Tests.Projections;

/// <summary>Seeded random data.</summary>
internal static class Draw
{
    /// <summary>Multiplies the number of random trials. Set QEP_TEST_EFFORT for a longer search.</summary>
    public static int Effort { get; } = int.TryParse(Environment.GetEnvironmentVariable("QEP_TEST_EFFORT"), out int effort) ? effort : 1;

    public static double Between(this Random random, double low, double high) => low + ((high - low) * random.NextDouble());

    public static Vec Vector(this Random random, int length, double low, double high) => Vec.From(length, _ => random.Between(low, high));

    public static double[,] Matrix(this Random random, int rows, int columns)
    {
        double[,] entries = new double[rows, columns];
        for (int i = 0; i < rows * columns; i++) entries[i / columns, i % columns] = random.Between(-1, 1);
        return entries;
    }
}
