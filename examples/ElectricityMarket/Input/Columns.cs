using System.Globalization;
using System.Text.RegularExpressions;

namespace ElectricityMarket.Input;

/// <summary>Finds the market's columns in a header, whatever their order, case and punctuation.</summary>
internal sealed partial class Columns
{
    private static readonly string[] Fixed = ["name", "cost_quadratic", "cost_linear", "capacity", "b_min", "b_max", "c_min", "c_max"];
    private static readonly HashSet<string> FixedKeys = [.. Fixed.Select(Key)];

    private readonly Dictionary<string, int> positions = [];

    public Columns(Row header)
    {
        string[] keys = [.. header.Cells.Select(Key)];
        Steps = 1 + keys.Select(StepOf).Append(0).Max();
        if (Steps > Limits.Steps)
        {
            string last = header.Cells.MaxBy(cell => StepOf(Key(cell)))!;
            throw new InputException(header.Number, last, $"more price steps than the limit of {Limits.Steps}");
        }

        foreach (string name in Fixed.Concat(Enumerable.Range(0, Steps).SelectMany(step => new[] { $"p{step}_min", $"p{step}_max" })))
        {
            int position = positions[name] = Array.IndexOf(keys, Key(name));
            if (position < 0) throw new InputException(header.Number, name, $"the column is missing from the header");
            if (Array.LastIndexOf(keys, Key(name)) != position) throw new InputException(header.Number, name, $"the header has this column twice");
        }
    }

    public int Steps { get; }

    /// <summary>The positions of the columns that hold numbers.</summary>
    public IEnumerable<int> Numeric => positions.Where(column => column.Key != "name").Select(column => column.Value);

    public int this[string name] => positions[name];

    public static bool IsKnown(string cell) => cell.Length < 100 && Key(cell) is var key && (FixedKeys.Contains(key) || StepOf(key) >= 0);

    // "Capacity (MW)" is "capacity", and "Cost Linear" is "cost_linear".
    private static string Key(string cell) => Decoration().Replace(cell, "").ToLowerInvariant();

    private static int StepOf(string key) =>
        StepColumn().Match(key) is { Success: true } match ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : -1;

    [GeneratedRegex(@"\([^()]*\)|\[[^\[\]]*\]|[^\p{L}\p{N}]")]
    private static partial Regex Decoration();

    [GeneratedRegex("^p([0-9]{1,9})(min|max)$")]
    private static partial Regex StepColumn();
}
