namespace QepDsl.Generators.Model;

// A vector is normally a formula in its index. It becomes an array only where it must be stored, and a statement says how.
internal sealed partial class Graph
{
    public Node Entry(Node array, Node index)
    {
        if (array.Op == Op.Build && array.Tag is Combine.Add)
        {
            Node[] puts = array[1].Op == Op.Block ? array[1].Operands : [array[1]];
            if (puts.Length == 0) return Zero;
            if (index.IsConstant && puts.All(put => put.Op == Op.Put && put[0].IsConstant))
            {
                return puts.Where(put => put[0] == index).Aggregate(Zero, (sum, put) => sum + put[1]);
            }
        }

        if (array.Op == Op.Product && array[1].Op == Op.Build && array[1][1].IsNothing) return Zero;
        return Make(Op.Entry, array.Tag is Slot slot ? slot.Type : NodeType.Real, [array, index]);
    }

    public Node Count(Node table) => Make(Op.Count, NodeType.Integer, [table]);

    public Node Build(Node length, Node statement, Combine combine = Combine.Add) =>
        Make(Op.Build, NodeType.Array, [length, statement], tag: combine);

    /// <summary>The statement that puts each entry of a vector in its place.</summary>
    public Node Fill(Node length, Func<Node, Node> entry)
    {
        Node index = Index(length);
        return Each(index, Put(index, entry(index)));
    }

    public Node Product(Node matrix, Node array) => Make(Op.Product, NodeType.Array, [matrix, array]);

    public Node Transpose(Node matrix) =>
        matrix.Tag is Matrices.Transposed ? matrix[0] : MatrixMember(Matrices.Transposed, NodeType.Matrix, matrix);

    public Node RowCount(Node matrix) =>
        matrix.Tag is Matrices.Transposed ? ColumnCount(matrix[0]) : MatrixMember(Matrices.RowCount, NodeType.Integer, matrix);

    public Node ColumnCount(Node matrix) =>
        matrix.Tag is Matrices.Transposed ? RowCount(matrix[0]) : MatrixMember(Matrices.ColumnCount, NodeType.Integer, matrix);

    public Node MatrixEntry(Node matrix, Node row, Node column) =>
        matrix.Tag is Matrices.Transposed
            ? MatrixEntry(matrix[0], column, row)
            : MatrixMember(Matrices.At, NodeType.Real, matrix, row, column);

    /// <summary>Σ over a row's stored entries of the entry times a function of its column.</summary>
    public Node RowSum(Node matrix, Node row, Func<Node, Node> ofColumn)
    {
        Node Start(Node of) => MatrixMember("RowStart", NodeType.Integer, matrix, of);
        Node position = Index(Start(row), Start(row + 1));
        return Sum(
            position,
            MatrixMember("ValueAt", NodeType.Real, matrix, position) * ofColumn(
                MatrixMember("ColumnAt", NodeType.Integer, matrix, position)));
    }

    public Node Put(Node index, Node value) => Make(Op.Put, NodeType.Statement, [index, value]);

    /// <summary>A <see cref="Put"/> that adds, which for zero is nothing.</summary>
    public Node Contribute(Node index, Node value) => value.IsZero ? Nothing : Put(index, value);

    public Node Call(string method, params Node[] arguments) => Make(Op.Call, NodeType.Statement, arguments, tag: method);

    public Node When(Node condition, Node statement)
    {
        if (condition.IsTrue || statement.IsNothing) return statement;
        if (condition.IsFalse) return Nothing;
        return statement.Op == Op.When
            ? When(condition & statement[0], statement[1])
            : Make(Op.When, NodeType.Statement, [condition, statement]);
    }

    public Node Block(params IEnumerable<Node> statements)
    {
        Node[] flat = [.. statements.SelectMany(statement => statement.Op == Op.Block ? statement.Operands : [statement])];
        return flat.Length == 1 ? flat[0] : Make(Op.Block, NodeType.Statement, flat);
    }

    /// <summary>The statement with each put replaced by another statement, made from its index and value.</summary>
    public Node MapPuts(Node statement, Func<Node, Node, Node> map) => statement.Op switch
    {
        Op.Put => map(statement[0], statement[1]),
        Op.When => When(statement[0], MapPuts(statement[1], map)),
        Op.Each when Open(statement) is var (variable, body) => Each(variable, MapPuts(body, map)),
        _ => Block(statement.Operands.Select(part => MapPuts(part, map))),
    };

    /// <summary>The sum, over all that a statement puts, of a function of the index and value.</summary>
    public Node SumPuts(Node statement, Func<Node, Node, Node> term) => statement.Op switch
    {
        Op.Put => term(statement[0], statement[1]),
        Op.When => SumPuts(statement[1], term).Where(statement[0]),
        Op.Each when Open(statement) is var (variable, body) => Sum(variable, SumPuts(body, term)),
        _ => statement.Operands.Aggregate(Zero, (sum, part) => sum + SumPuts(part, term)),
    };

    /// <summary>One entry of what a statement adds up, as a formula that needs no array.</summary>
    public Node EntryOf(Node statement, Node index) => SumPuts(statement, (position, value) => value.Where(Equal(position, index)));

    private Node MatrixMember(string member, NodeType type, params Node[] operands) => Make(Op.MatrixMember, type, operands, tag: member);
}

/// <summary>The members of the runtime's matrix that the generator looks for.</summary>
internal static class Matrices
{
    public const string Transposed = "Transposed";
    public const string RowCount = "RowCount";
    public const string ColumnCount = "ColumnCount";
    public const string At = "At";
}
