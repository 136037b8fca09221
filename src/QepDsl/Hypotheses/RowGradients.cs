using QepDsl.CompilerServices;

namespace QepDsl.Hypotheses;

/// <summary>The gradients of a set's rows at one point, row by row.</summary>
internal sealed class RowGradients : ISparseEntries
{
    private readonly List<(int Variable, double Value)>?[] rows;

    private RowGradients(int count) => rows = new List<(int, double)>?[count];

    /// <summary>A row's entries, one for each variable that it involves.</summary>
    public (int Variable, double Value)[] this[int row] => rows[row] switch
    {
        null => [],
        [var only] => [only],
        var entries => [.. entries.AggregateBy(entry => entry.Variable, 0.0, (sum, entry) => sum + entry.Value).Select(sum => (sum.Key, sum.Value))],
    };

    public static RowGradients Read(SetEvaluator set, ReadOnlySpan<double> x, ReadOnlySpan<double> y, bool withBounds)
    {
        var gradients = new RowGradients(withBounds ? set.TotalRowCount : set.RowCount);
        set.Gradients(x, y, withBounds, gradients);
        return gradients;
    }

    /// <summary>Every row in order, with its constraint.</summary>
    public static IEnumerable<(int Row, ConstraintFamily Family)> Rows(SetEvaluator set) => set.Families.SelectMany((family, index) =>
        Enumerable.Range(set.FirstRow(index), set.FirstRow(index + 1) - set.FirstRow(index)).Select(row => (row, family)));

    void ISparseEntries.Add(int row, int column, double value) => (rows[row] ??= new(1)).Add((column, value));
}
