using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace ElectricityMarket.Input;

/// <summary>A row's trimmed cells, and the line of the file that it starts on, from 1.</summary>
internal sealed record Row(int Number, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Delimited text as a header and the rows below it. The separator is the one that reveals the header.</summary>
internal sealed class Sheet
{
    private static readonly char[] Separators = [',', ';', '\t', '|'];

    private readonly string body;

    /// <param name="text">The file, with \n for line ends.</param>
    /// <param name="isColumn">Whether a cell is the name of a known column. The header is the line with the most.</param>
    public Sheet(string text, Func<string, bool> isColumn)
    {
        if (string.IsNullOrWhiteSpace(text)) throw new InputException("the file is empty");
        string[] lines = text.Split('\n', Limits.TitleLines + 1);
        (int line, Separator, int known) = lines
            .Take(Limits.TitleLines)
            .SelectMany((content, index) => Separators.Select(mark => (index, mark, known: content.Split(mark).Count(isColumn))))
            .MaxBy(candidate => candidate.known);
        if (known < 2)
        {
            throw new InputException(
                $"none of the first {Limits.TitleLines} rows is a header such as name,cost_quadratic,cost_linear,capacity,b_min,...");
        }

        body = string.Join('\n', lines[line..]);
        Header = Parse(line).First();
    }

    public char Separator { get; }

    public Row Header { get; }

    /// <summary>The rows below the header, without blank ones and comments.</summary>
    public IEnumerable<Row> Rows => Parse(Header.Number - 1).Skip(1).Where(row => !IsBlank(row));

    private static bool IsBlank(Row row) =>
        row.Cells.All(cell => cell.Length == 0) || (row[0].StartsWith('#') && !row.Cells.Skip(1).Any(cell => Number.Read(cell).IsNumber));

    private IEnumerable<Row> Parse(int linesAbove)
    {
        // Where no cell opens with a quote, a quote is part of a name.
        bool hasQuotedCells = Regex.IsMatch(body, $"(^|[\n{Separator}]) *\"", RegexOptions.NonBacktracking);
        using SepReader reader = Sep.New(Separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, DisableQuotesParsing = !hasQuotedCells })
            .FromText(body);
        for (int number = linesAbove + 1; MoveNext(reader, number);)
        {
            int lines = 1 + reader.Current.Span.Count('\n');
            yield return Copy(reader.Current, number);
            number += lines;
        }
    }

    private static bool MoveNext(SepReader reader, int number)
    {
        try
        {
            return reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw new InputException($"row {number}: the row is millions of characters long; look for a quote that is not closed");
        }
    }

    private static Row Copy(SepReader.Row row, int number)
    {
        string[] cells = new string[row.ColCount];
        for (int i = 0; i < cells.Length; i++)
        {
            string cell = row[i].ToString().Trim();
            bool isQuoted = cell is ['"', .., '"'];
            string content = isQuoted ? cell[1..^1] : cell;

            // A stray quote swallows the rows up to the next one, which would lose producers without a word.
            if (cell.Contains('\n') && (!isQuoted || content.Replace("\"\"", "").Contains('"')))
                throw new InputException(number, $"{i + 1}", $"a quote is not closed; write a quote inside a quoted cell twice");
            cells[i] = isQuoted ? content.Replace("\"\"", "\"").Trim() : content;
        }

        return new(number, cells);
    }
}
