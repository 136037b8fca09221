using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using QepDsl.Generators.Model;

namespace QepDsl.Generators.Reading;

// Conversions, and arithmetic on numbers, vectors and matrices.
internal sealed partial class FormulaReader
{
    private static bool IsBuiltIn(IBinaryOperation binary) => !binary.IsLifted && (binary.OperatorMethod is { } custom
        ? custom.ContainingType.IsVec()
        : binary.LeftOperand.Type.Scalar() is not null && binary.RightOperand.Type.Scalar() is not null);

    private Value ReadConversion(IConversionOperation conversion, Frame frame)
    {
        (IOperation operand, ITypeSymbol type) = (conversion.Operand, conversion.Type!);
        if (operand.Type is null && operand is not (ITupleOperation or IThrowOperation))
        {
            return context.Data.Read(Cast(type, Quote(conversion, frame)), type, conversion.Text());
        }

        Value value = Read(operand, frame);
        if (value is Unassigned || (operand.Type is { } from && SymbolEqualityComparer.Default.Equals(from, type))) return value;
        if (value is ScalarValue { Node.Type: NodeType.Integer } integer && type.Scalar() == NodeType.Real)
        {
            return new ScalarValue(Graph.ToReal(integer.Node));
        }

        if (Quoter.CodeOf(value) is not { } code)
        {
            if (conversion.OperatorMethod is { } custom && !custom.ContainingType.IsVec())
            {
                return Inline(custom, null, [value], conversion, frame);
            }

            if (value is TupleValue tuple && type is INamedTypeSymbol { IsTupleType: true } target) return Converted(tuple, target);
            return value is VectorValue or FunctionValue
                ? value
                : throw Unsupported(conversion, "the unknowns are real numbers, and must stay doubles");
        }

        Value converted = context.Data.Read(Cast(type, code), type, operand.Text());
        return converted is DataValue data && value is DataValue array && type.IsVec() && array.Type.IsDoubleArray()
            ? data with { Unconverted = array.Code, Entries = array.Entries, Literal = array.Literal }
            : converted;
    }

    private TupleValue Converted(TupleValue tuple, INamedTypeSymbol type) => new([.. tuple.Items.Select((item, k) =>
        item is ScalarValue scalar && type.TupleElements[k].Type.Scalar() == NodeType.Real
            ? new ScalarValue(Graph.ToReal(scalar.Node))
            : item)]);

    private Value ReadUnary(IUnaryOperation unary, Frame frame)
    {
        bool isOnScalar = unary.OperatorMethod is null && unary.Type.Scalar() is not null && unary.Operand.Type.Scalar() is not null;
        if (unary.OperatorKind is not (UnaryOperatorKind.Plus or UnaryOperatorKind.Minus or UnaryOperatorKind.Not)
            || (!isOnScalar && IsData(unary, frame)))
        {
            return ReadData(unary, frame);
        }

        Value operand = Read(unary.Operand, frame);
        if (unary.OperatorMethod is { } custom && !custom.ContainingType.IsVec()) return Inline(custom, null, [operand], unary, frame);
        return unary.OperatorKind switch
        {
            UnaryOperatorKind.Plus => operand,
            UnaryOperatorKind.Minus => Map(operand, unary.Operand, value => -value),
            _ => operand is SetValue set ? Complement(set, unary) : new ScalarValue(!AsScalar(operand, unary.Operand)),
        };
    }

    // A written-out sum leans to the left as deep as it is long, so this walks down that side without recursion.
    private Value ReadBinary(IBinaryOperation binary, Frame frame)
    {
        if (!IsBuiltIn(binary) || (binary.OperatorMethod is not null && IsData(binary, frame)))
        {
            if (IsData(binary, frame)) return ReadData(binary, frame);
            if (binary.OperatorMethod is not { } custom)
            {
                // An operand that has left the doubles is the better thing to report.
                foreach (IOperation operand in binary.ChildOperations.Where(operand => !IsData(operand, frame))) Read(operand, frame);
                throw Unsupported(binary);
            }

            return Inline(custom, null, [Read(binary.LeftOperand, frame), Read(binary.RightOperand, frame)], binary, frame);
        }

        Stack<IBinaryOperation> spine = new([binary]);
        while (spine.Peek().LeftOperand is IBinaryOperation { OperatorMethod: null, ConstantValue.HasValue: false } left && IsBuiltIn(left))
        {
            spine.Push(left);
        }

        Value value = Read(spine.Peek().LeftOperand, frame);
        foreach (IBinaryOperation next in spine)
        {
            value = next.OperatorKind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr
                ? ReadShortCircuit(value, next, frame)
                : Apply(next.OperatorKind, value, Read(next.RightOperand, frame), next, next.LeftOperand, next.RightOperand);
            if (next != binary && !value.IsData) context.Trace?.Add(new(next, value, context.Place, context.Role));
        }

        return value;
    }

    private Value Apply(BinaryOperatorKind kind, Value left, Value right, IOperation whole, IOperation leftSource, IOperation rightSource)
    {
        if (kind is BinaryOperatorKind.And or BinaryOperatorKind.Or && whole.Type.Scalar() == NodeType.Truth)
        {
            return Join(kind == BinaryOperatorKind.And, left, right, whole);
        }

        if (kind is >= BinaryOperatorKind.Equals and <= BinaryOperatorKind.GreaterThan)
        {
            return Compare(kind, left, right, whole, leftSource, rightSource);
        }

        if (left is DataValue matrix && matrix.Type.IsLibrary("Mat"))
        {
            return Product(context.Data.Matrix(matrix), "columns", leftSource, right, rightSource, whole);
        }

        if (right is DataValue flipped && flipped.Type.IsLibrary("Mat"))
        {
            return Product(Graph.Transpose(context.Data.Matrix(flipped)), "rows", rightSource, left, leftSource, whole);
        }

        if (left is ScalarValue { Node: var a } && right is ScalarValue { Node: var b }) return new ScalarValue(Arithmetic(kind, a, b, whole));
        return Zip(left, right, leftSource, rightSource, whole, (u, v) => Arithmetic(kind, u, v, whole, settles: false));
    }

    private Node Arithmetic(BinaryOperatorKind kind, Node a, Node b, IOperation source, bool settles = true)
    {
        if (a.Type != b.Type) (a, b) = (Graph.ToReal(a), Graph.ToReal(b));
        bool divides = a.Type == NodeType.Real || b is { IsConstant: true, Number: > 0 };
        string? symbol = kind switch
        {
            BinaryOperatorKind.Divide when !divides => "/",
            BinaryOperatorKind.Remainder when !divides => "%",
            BinaryOperatorKind.And => "&",
            BinaryOperatorKind.Or => "|",
            BinaryOperatorKind.ExclusiveOr => "^",
            BinaryOperatorKind.LeftShift => "<<",
            BinaryOperatorKind.RightShift => ">>",
            BinaryOperatorKind.UnsignedRightShift => ">>>",
            _ => null,
        };
        if (symbol == "%" && a.Op == Op.Index && b is { IsData: true, Free.Length: 0 }) return Residue(a, b, source);
        if (symbol is not null) return a.IsData && b.IsData ? IntegerOperation(a, symbol, b, source) : throw Unsupported(source);
        return kind switch
        {
            BinaryOperatorKind.Add => a + b,
            BinaryOperatorKind.Subtract => a - b,
            BinaryOperatorKind.Multiply => a * b,
            BinaryOperatorKind.Divide => settles && a.Type == NodeType.Real ? context.Data.Settle(a / b, source.Syntax) : a / b,
            BinaryOperatorKind.Remainder => Graph.Remainder(a, b),
            _ => throw Unsupported(source),
        };
    }

    // It stays a node so that rounds with equal remainders can share their sums. Only reading the data may divide by zero.
    private Node Residue(Node index, Node divisor, IOperation source)
    {
        IntegerOperation(Graph.Integer(1), "%", divisor, source);
        return Graph.Remainder(index, Graph.Max(Graph.Abs(divisor), Graph.Integer(1)));
    }

    // These may throw or have no node, so they stay C#. A zero constant is hidden, since dividing by it would not compile.
    private Node IntegerOperation(Node a, string symbol, Node b, IOperation source) =>
        context.Data.Scalar(
            b.IsZero && b.Type == NodeType.Integer ? Snippet.Of(a, $" {symbol} int.Abs(0)") : Snippet.Of(a, $" {symbol} ", b),
            a.Type,
            source.Text());

    private Value Map(Value value, IOperation source, Func<Node, Node> map) =>
        value is ScalarValue scalar ? new ScalarValue(map(scalar.Node)) : AsVector(value, source).Map(map);

    /// <summary>Combines two values entry by entry. A number goes with every entry.</summary>
    private Value Zip(Value left, Value right, IOperation leftSource, IOperation rightSource, IOperation whole, Func<Node, Node, Node> map)
    {
        if (right is ScalarValue b) return Map(left, leftSource, a => map(a, b.Node));
        if (left is ScalarValue number) return Map(right, rightSource, entry => map(number.Node, entry));
        (VectorValue u, VectorValue v) = (AsVector(left, leftSource), AsVector(right, rightSource));
        if (u.Length != v.Length)
        {
            context.Checks.Same(
                u.Length, SizeChecks.LengthOf(leftSource.Text()), v.Length, SizeChecks.LengthOf(rightSource.Text()), whole.Syntax);
        }

        return u.Zip(v, map);
    }

    private VectorValue Product(Node matrix, string side, IOperation matrixSource, Value value, IOperation vectorSource, IOperation whole)
    {
        VectorValue vector = AsVector(value, vectorSource);
        context.Checks.Same(
            Graph.ColumnCount(matrix),
            $"number of {side} of '{matrixSource.Text()}'",
            vector.Length,
            SizeChecks.LengthOf(vectorSource.Text()),
            whole.Syntax);
        Node product = Graph.Product(matrix, vector.Stored());
        return new(Graph.RowCount(matrix), index => Graph.Entry(product, index));
    }
}
