namespace QepDsl.Generators.Model;

/// <summary>
/// A number, vector or matrix that the source spells out. The entries go by rows, and are null if only the size is sure to last.
/// </summary>
internal sealed record Literal(double[]? Entries, int Rows, int Columns = 1)
{
    /// <summary>Whether an instance holds it. A deserializer may overwrite even a read-only field of an instance.</summary>
    public bool IsStoredInInstance { get; init; }
}

/// <summary>The data that is the same in every solve. Analyses may count on it.</summary>
internal sealed class Literals
{
    private readonly Dictionary<Slot, Literal> slots = [];

    /// <summary>Each player's number of variables, if the source spells them out.</summary>
    public Literal? Players { get; set; }

    public void Add(Slot slot, Literal? literal)
    {
        if (literal is not null) slots[slot] = literal;
    }

    /// <summary>Those that nothing at all can change, so that generated code may have them as constants.</summary>
    public Literals Constants()
    {
        Literals constants = new();
        foreach (KeyValuePair<Slot, Literal> pair in slots.Where(pair => !pair.Value.IsStoredInInstance)) constants.Add(pair.Key, pair.Value);
        return constants;
    }

    /// <summary>The literal behind a number, a table or a matrix, which is the one entry of a table of its own.</summary>
    public Literal? Of(Node data) => data is { Op: Op.Entry, Type: NodeType.Matrix } ? Of(data[0])
        : data.Tag is Slot slot && slots.TryGetValue(slot, out Literal? literal) ? literal : null;

    /// <summary>The value of a constant, or of a literal number or size.</summary>
    public double? Number(Node node) => node switch
    {
        { IsConstant: true } => node.Number,
        { Op: Op.Data, Type: NodeType.Real or NodeType.Integer, Tag: Slot { IsTable: false } } => Of(node)?.Entries?[0],
        { Op: Op.Count } or { Op: Op.MatrixMember, Tag: Matrices.RowCount } => Of(node[0])?.Rows,
        { Op: Op.MatrixMember, Tag: Matrices.ColumnCount } => Of(node[0])?.Columns,
        _ => null,
    };

    /// <summary>A size or an index with the literals put in.</summary>
    public Node Fold(Node size) => slots.Count == 0
        ? size
        : Rewriter.Apply(size, part => part.Type == NodeType.Integer, part => Number(part) is { } value ? part.Like(value) : null);

    /// <summary>A text that differs whenever the literals do.</summary>
    public string Describe() =>
        string.Join(
            ";",
            slots.OrderBy(pair => pair.Key.Id).Select(pair => $"{pair.Key.Id}:{Describe(pair.Value)}").Append(Describe(Players)));

    private static string Describe(Literal? literal) =>
        $"{literal?.Rows}x{literal?.Columns} {literal?.IsStoredInInstance} {string.Join(",", (literal?.Entries ?? []).Select(BitConverter.DoubleToInt64Bits))}";
}
