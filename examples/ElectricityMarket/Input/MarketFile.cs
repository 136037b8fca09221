using System.Globalization;

namespace ElectricityMarket.Input;

/// <summary>Reads and checks a file with one producer a row.</summary>
internal sealed class MarketFile
{
    private readonly Sheet sheet;
    private readonly Columns columns;
    private readonly List<Row> rows;
    private readonly Lazy<DecimalMark> mark;

    private MarketFile(string text)
    {
        sheet = new(text, Columns.IsKnown);
        columns = new(sheet.Header);
        int most = Limits.ProducersWith(columns.Steps);
        rows = [.. sheet.Rows.Take(most + 1)];
        if (rows.Count > most)
            throw new InputException(rows[most].Number, "name", $"more producers than the limit of {most} with {columns.Steps} price steps");
        mark = new(FindDecimalMark);
    }

    /// <param name="path">The file.</param>
    /// <param name="demand">The demand, which the producers must be able to meet.</param>
    /// <param name="alpha">The α of the moving-set variant, or null.</param>
    /// <param name="note">Told of anything that had to be assumed.</param>
    /// <exception cref="InputException">The file cannot be read, or describes no market.</exception>
    public static Market Read(string path, double demand, double? alpha, Action<string> note)
    {
        try
        {
            return new MarketFile(TextFile.Read(path, note)).ReadMarket(demand, alpha);
        }
        catch (InputException fault)
        {
            throw new InputException($"{path}: {fault.Message}");
        }
    }

    private Market ReadMarket(double demand, double? alpha)
    {
        Producer[] producers = [.. rows.Select(row => ReadProducer(row, hasConstantBounds: alpha is null))];
        if (producers.Length == 0) throw new InputException(sheet.Header.Number + 1, "name", $"there are no producers below the header");
        if (producers.Length == 1) throw new InputException(rows[0].Number, "name", $"a single producer makes no market; at least two are needed");
        if (IsTotal(producers[^1], producers[..^1]))
            throw new InputException(rows[^1].Number, "name", $"this row is the sum of the rows above it, not a producer; remove it");

        double capacity = producers.Sum(producer => producer.Capacity);
        if (demand <= capacity * (1 + 1e-12)) return new(producers, demand, alpha);
        throw new InputException(string.Create(CultureInfo.InvariantCulture,
            $"rows {rows[0].Number} to {rows[^1].Number}, column capacity: the demand {demand} is above the total capacity {capacity:G12}"));
    }

    // The name proves nothing, since a producer may well be called Total.
    private static bool IsTotal(Producer last, Producer[] others)
    {
        Func<Producer, double>[] columns = [p => p.CostQuadratic, p => p.CostLinear, p => p.Capacity, p => p.Slope.Max, p => p.StepPrices[^1].Max];
        return others.Length > 1 && columns.All(column => Math.Abs(others.Sum(column) - column(last)) <= 1e-3 * others.Sum(p => Math.Abs(column(p))));
    }

    private Producer ReadProducer(Row row, bool hasConstantBounds)
    {
        int width = sheet.Header.Cells.Length, extra = Array.FindLastIndex(row.Cells, cell => cell.Length > 0);
        if (extra >= width)
            throw new InputException(row.Number, $"{extra + 1}", $"the header has only {width} columns; quote any cell that holds the separator");

        Producer producer = new(
            ReadName(row), ReadPositive(row, "cost_quadratic"), ReadNumber(row, "cost_linear"), ReadPositive(row, "capacity"),
            ReadBounds(row, "b"), ReadBounds(row, "c"), ReadSteps(row));
        if (!hasConstantBounds || producer.Constant.Max >= producer.StepPrices[0].Min) return producer;
        throw new InputException(
            row.Number, "c_max", $"{producer.Constant.Max} is below p0_min {producer.StepPrices[0].Min}, so no bid can have c >= p0");
    }

    // A line break or an escape code in a name would break up the table.
    private string ReadName(Row row) => row[columns["name"]] is { Length: > 0 } name
        ? string.Concat(name.Select(c => char.IsControl(c) ? ' ' : c))
        : throw new InputException(row.Number, "name", $"the cell is empty, but a name is needed");

    private Bounds[] ReadSteps(Row row)
    {
        Bounds[] steps = [.. Enumerable.Range(0, columns.Steps).Select(step => ReadBounds(row, $"p{step}"))];
        for (int step = 1; step < steps.Length; step++)
        {
            if (steps[step].Min > steps[step - 1].Max) continue;
            throw new InputException(row.Number, $"p{step}_min",
                $"the step ranges are out of order: {steps[step].Min} must be above p{step - 1}_max {steps[step - 1].Max}");
        }

        return steps;
    }

    private Bounds ReadBounds(Row row, string name)
    {
        Bounds bounds = new(ReadNumber(row, $"{name}_min"), ReadNumber(row, $"{name}_max"));
        return bounds.Min <= bounds.Max
            ? bounds
            : throw new InputException(row.Number, $"{name}_min", $"the bounds are crossed: {bounds.Min} is above {name}_max {bounds.Max}");
    }

    private double ReadPositive(Row row, string column)
    {
        double value = ReadNumber(row, column);
        return value > 0 ? value : throw new InputException(row.Number, column, $"must be positive, but is {value}");
    }

    private double ReadNumber(Row row, string column)
    {
        string cell = row[columns[column]];
        Number number = Number.Read(cell);

        // With commas between cells and no sign of a decimal comma, 1.234 is plain CSV, but "1,234" may still be either.
        DecimalMark own = number.IsAmbiguous ? mark.Value : DecimalMark.Unknown;
        if (number.IsAmbiguous && own == DecimalMark.Unknown && sheet.Separator == ',' && cell.Contains('.')) own = DecimalMark.Point;
        return number.Value(own) ?? throw new InputException(row.Number, column, $"{Number.Fault(cell)}");
    }

    // Cells such as 0,5 settle what 1,234 means, provided that they all agree.
    private DecimalMark FindDecimalMark() =>
        rows.SelectMany(row => columns.Numeric.Select(column => Number.Read(row[column]).Evidence))
            .Where(evidence => evidence != DecimalMark.Unknown).Distinct().Take(2).ToArray() is [DecimalMark only] ? only : DecimalMark.Unknown;
}
