using QepDsl.CompilerServices;

namespace QepDsl.Generators.Tests.Harness;

internal sealed class DenseEntries(int rows, int columns) : ISparseEntries
{
    public double[][] Rows { get; } = [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    public List<(int Row, int Column)> Pattern { get; } = [];

    public void Add(int row, int column, double value)
    {
        Rows[row][column] += value;
        Pattern.Add((row, column));
    }
}
