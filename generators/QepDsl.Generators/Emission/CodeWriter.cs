using System.Text;

namespace QepDsl.Generators.Emission;

/// <summary>Indented lines of C#, with the same line ending on every system.</summary>
internal sealed class CodeWriter
{
    private readonly List<(int Indent, string Text)> lines = [];
    private int indent;

    public bool IsEmpty => lines.Count == 0;

    public static string Literal(string text) => Microsoft.CodeAnalysis.CSharp.SymbolDisplay.FormatLiteral(text, quote: true);

    public void Line(string text = "") => lines.Add((indent, text));

    /// <summary>A blank line, unless a block has just begun.</summary>
    public void Gap()
    {
        if (lines.Count > 0 && lines[lines.Count - 1].Text is not ("{" or "")) Line();
    }

    public void Summary(string text)
    {
        Gap();
        Line($"/// <summary>{text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;")}</summary>");
    }

    public void Block(string? header, Action body)
    {
        if (header is not null) Line(header);
        Line("{");
        indent++;
        body();
        if (lines[lines.Count - 1].Text.Length == 0) lines.RemoveAt(lines.Count - 1);
        indent--;
        Line("}");
    }

    public void Append(CodeWriter other) => lines.AddRange(other.lines.Select(line => (line.Indent + indent, line.Text)));

    public override string ToString()
    {
        StringBuilder text = new();
        foreach ((int depth, string line) in lines)
        {
            text.Append(' ', line.Length == 0 ? 0 : 4 * Math.Min(depth, 24)).Append(line).Append('\n');
        }

        return text.ToString();
    }
}
