namespace QepDsl.Generators.Model;

// A loop node names its variable by its nesting level, so that loops that differ only in that name are the same node.
// All work on a body happens between Open and Close, where the variable is a fresh Index.
internal sealed partial class Graph
{
    /// <summary>A loop's body in terms of a variable that occurs nowhere else, by default on the loop's own range.</summary>
    public (Node Variable, Node Body) Open(Node loop, Node? variable = null)
    {
        variable ??= Index(loop.Lower, loop.Upper);
        return (variable, Rename(loop[2], BoundVariable(loop.Number), variable));
    }

    /// <summary>The loop of the given kind over a variable's range, simplified.</summary>
    public Node Close(Op op, Node variable, Node body) => op switch
    {
        Op.Sum => Sum(variable, body),
        Op.Each => Each(variable, body),
        Op.Greatest when (variable.Upper - variable.Lower).Is(1) => body.Substitute(variable, variable.Lower),
        _ => Loop(op, variable, body),
    };

    public Node Sum(Node variable, Node term) => Summation.Simplify(variable, term) ?? Loop(Op.Sum, variable, term);

    public Node Sum(IEnumerable<Node> variables, Node term) =>
        variables.Reverse().Aggregate(term, (inner, variable) => Sum(variable, inner));

    public Node Each(Node variable, Node statement)
    {
        if (statement.IsNothing || IsEmpty(variable)) return Nothing;
        if ((variable.Upper - variable.Lower).Is(1)) return statement.Substitute(variable, variable.Lower);
        if (statement.Op != Op.When || Narrowing.Of(variable, statement[0]) is not { IsNarrower: true } range)
        {
            return Loop(Op.Each, variable, statement);
        }

        return When(range.Outside, range.Over(When(range.Inside, statement[1]), Each));
    }

    public Node Each(IEnumerable<Node> variables, Node statement) =>
        variables.Reverse().Aggregate(statement, (inner, variable) => Each(variable, inner));

    /// <summary>Whether a condition on data holds for some value of the variable.</summary>
    public Node Exists(Node variable, Node condition)
    {
        Narrowing range = Narrowing.Of(variable, condition);
        if (range.Point is null && range.Inside.IsTrue) return range.Outside & Less(range.Lower, range.Upper);
        return range.Outside & range.Over(range.Inside, (narrowed, inside) => Less(Zero, Sum(narrowed, One.Where(inside))));
    }

    public bool IsEmpty(Node variable) => Integers.IsNonNegative(variable.Lower - variable.Upper);

    /// <summary>The number of values that a variable takes.</summary>
    public Node Extent(Node variable) => Max(variable.Upper - variable.Lower, Integer(0));

    private Node Loop(Op op, Node variable, Node body)
    {
        int level = body.LoopLevel + 1;
        NodeType type = op == Op.WhereGreatest ? NodeType.Integer : body.Type;
        return Make(op, type, [variable.Lower, variable.Upper, Rename(body, variable, BoundVariable(level))], level);
    }

    private Node BoundVariable(double level) => Make(Op.Bound, NodeType.Integer, [], level);

    private Node Rename(Node root, Node from, Node to)
    {
        Dictionary<Node, Node> renamed = new() { [from] = to };
        return Visit(root);

        Node Visit(Node node)
        {
            if (!node.Uses(from)) return node;
            if (renamed.TryGetValue(node, out Node? known)) return known;
            return renamed[node] = Make(node.Op, node.Type, Array.ConvertAll(node.Operands, Visit), node.Number, node.Tag);
        }
    }
}
