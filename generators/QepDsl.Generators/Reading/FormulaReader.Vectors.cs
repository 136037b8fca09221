using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using QepDsl.Generators.Model;

namespace QepDsl.Generators.Reading;

// Members, indices, slices and lists.
internal sealed partial class FormulaReader
{
    // Longer lists of data are tables, and loops run over them.
    private const int MostListedData = 16;

    private static IReadOnlyList<IOperation> IndicesOf(IOperation reference) => reference switch
    {
        IArrayElementReferenceOperation element => element.Indices,
        IImplicitIndexerReferenceOperation element => [element.Argument],
        IPropertyReferenceOperation property => property.Arguments.Values(),
        _ => [],
    };

    private Value ReadMember(IOperation reference, Frame frame)
    {
        IOperation? owner = reference.Owner();
        IReadOnlyList<IOperation> indices = IndicesOf(reference);
        if (owner is null or IInstanceReferenceOperation && indices.Count == 0)
        {
            IMethodSymbol? getter = (reference as IPropertyReferenceOperation)?.Property.GetMethod;
            return (getter is null ? null : TryInlineData(getter, owner, [], frame)) ?? ReadData(reference, frame);
        }

        bool isLength = reference is IPropertyReferenceOperation { Property.Name: "Length" or "Count" };
        if (owner is not null && owner.Type.IsLibrary("Mat") && indices.Count == 2 && IsData(owner, frame))
        {
            return ReadMatrixEntry(reference, owner, indices, frame);
        }

        if (owner is not null && (owner.Type.IsVector() || !IsData(owner, frame)))
        {
            Value value = Read(owner, frame);
            if (value is TupleValue tuple && reference is IFieldReferenceOperation { Field: { CorrespondingTupleField: { } item } })
            {
                ImmutableArray<IFieldSymbol> elements = ((INamedTypeSymbol)owner.Type!).TupleElements;
                return tuple.Items[elements.ToList().FindIndex(element => element.CorrespondingTupleField!.Name == item.Name)];
            }

            // One entry of a vector that differs from round to round is cheaper to store than the vector.
            bool isWhole = value is not DataValue data || data.Code.Nodes.All(node => node.Free.Length == 0) || !IsData(reference, frame);
            if (isWhole && isLength) return new ScalarValue(AsVector(value, owner).Length);
            if (isWhole && indices.Count == 1 && (reference.Type.Scalar() is not null || !IsData(reference, frame)))
            {
                return ReadElement(AsVector(value, owner), owner, indices[0], reference, frame);
            }
        }

        foreach (IOperation index in indices.Where(index => index.Type.Scalar() == NodeType.Integer && !IsData(index, frame)))
        {
            if (ReadInteger(index, frame).Uses(Inputs.Carried)) throw Unsupported(reference, "its index must not depend on them");
        }

        return ReadData(reference, frame);
    }

    private Value ReadElement(VectorValue vector, IOperation owner, IOperation index, IOperation reference, Frame frame)
    {
        string size = SizeChecks.LengthOf(owner.Text());
        if (reference.Type.Scalar() is not null) return new ScalarValue(vector[ReadPosition(vector, owner, index, reference, frame)]);
        Node Edge(IOperation? given, Node otherwise) => given is null ? otherwise : ReadIndex(given, vector.Length, frame);
        (Node start, Node end) = index is IRangeOperation range
            ? (Edge(range.LeftOperand, Graph.Integer(0)), Edge(range.RightOperand, vector.Length))
            : (OffsetOf(index, ".Start", vector.Length, frame), OffsetOf(index, ".End", vector.Length, frame));
        context.Checks.AtLeast(end - start, 0, $"the length of {reference.Text()}", reference.Syntax);
        Place unlessEmpty = context.Place with { Guard = context.Place.Guard & Graph.DataPart(Graph.Less(start, end)) };
        foreach (Node edge in new[] { start, end - 1 })
        {
            context.At(unlessEmpty, () => context.Checks.Index(edge, vector.Length, size, reference.Syntax));
        }

        return vector.Items is not null && start.IsConstant && end.IsConstant
            ? VectorValue.Listed(Graph, [.. vector.Items.Skip((int)start.Number).Take((int)(end - start).Number)], k => vector[start + k])
            : new VectorValue(end - start, k => vector[start + k]) { HasLengthOfUnknowns = vector.HasLengthOfUnknowns };
    }

    private Node ReadPosition(VectorValue vector, IOperation owner, IOperation index, IOperation reference, Frame frame)
    {
        Node position = ReadIndex(index, vector.Length, frame);
        context.Checks.Index(position, vector.Length, SizeChecks.LengthOf(owner.Text()), reference.Syntax);
        return position;
    }

    private Node ReadIndex(IOperation index, Node length, Frame frame) => index switch
    {
        _ when index.Type.Scalar() == NodeType.Integer => ReadInteger(index, frame),
        IConversionOperation { Operand: var whole } when whole.Type.Scalar() == NodeType.Integer => ReadInteger(whole, frame),
        IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd => length - ReadInteger(fromEnd.Operand, frame),
        _ => OffsetOf(index, "", length, frame),
    };

    private Node OffsetOf(IOperation index, string member, Node length, Frame frame)
    {
        Snippet code = Quoter.CodeOf(Read(index, frame)) ?? throw Unsupported(index);
        return context.Data.Scalar(
            index.Type!.Name is "Index" or "Range" ? Snippet.Of(code, member, ".GetOffset(", length, ")") : Snippet.Of("(int)", code),
            NodeType.Integer,
            index.Text());
    }

    private ScalarValue ReadMatrixEntry(IOperation reference, IOperation owner, IReadOnlyList<IOperation> indices, Frame frame)
    {
        Node matrix = context.Data.Matrix(Read(owner, frame) as DataValue ?? throw Unsupported(owner));
        (Node row, Node column) = (ReadInteger(indices[0], frame), ReadInteger(indices[1], frame));
        context.Checks.Index(row, Graph.RowCount(matrix), $"number of rows of '{owner.Text()}'", reference.Syntax);
        context.Checks.Index(column, Graph.ColumnCount(matrix), $"number of columns of '{owner.Text()}'", reference.Syntax);
        return new(Graph.MatrixEntry(matrix, row, column));
    }

    // The runtime's own exception would name neither the array nor its size.
    private void CheckDataIndices(IOperation reference, Frame frame)
    {
        if (reference.Owner() is not { } owner) return;
        IReadOnlyList<IOperation> indices = IndicesOf(reference);
        string? count = owner.Type is IArrayTypeSymbol || owner.Type.IsVec()
            ? "Length"
            : owner.Type is { Name: "List" or "IList" or "IReadOnlyList", ContainingNamespace.Name: "Generic" } ? "Count" : null;
        if (count is null || indices.Count == 0 || indices.Any(index => index.Type.Scalar() != NodeType.Integer))
        {
            CheckDataIndices(owner, frame);
            return;
        }

        Snippet code = Quoter.CodeOf(Read(owner, frame)) ?? throw Unsupported(owner);
        for (int k = 0; k < indices.Count; k++)
        {
            Node length = context.Data.Scalar(
                Snippet.Of(code, indices.Count == 1 ? $".{count}" : $".GetLength({k})"), NodeType.Integer, owner.Text());
            string size = indices.Count == 1 ? SizeChecks.LengthOf(owner.Text()) : $"size of '{owner.Text()}' in dimension {k}";
            context.Checks.Index(ReadInteger(indices[k], frame), length, size, reference.Syntax);
        }
    }

    private Value ReadArrayCreation(IArrayCreationOperation array, Frame frame)
    {
        if (array.Initializer is { } initializer) return ReadList(array, initializer.ElementValues, frame);
        if (array.DimensionSizes[0].Type.Scalar() != NodeType.Integer) return ReadData(array, frame);
        Node length = ReadInteger(array.DimensionSizes[0], frame);
        return (DataValue)ReadData(array, frame) with { Entries = VectorValue.Zeros(length) };
    }

    private Value ReadList(IOperation list, ImmutableArray<IOperation> elements, Frame frame)
    {
        bool isData = IsData(list, frame), hasSpread = elements.Any(element => element is ISpreadOperation);
        if (isData && !list.IsImplicit && (hasSpread || elements.Length > MostListedData)) return ReadData(list, frame);
        if (elements.FirstOrDefault(element => element is not ISpreadOperation && element.Type.Scalar() != NodeType.Real) is { } stranger)
        {
            throw Unsupported(stranger, "a list on the unknowns must hold doubles");
        }

        if (!hasSpread)
        {
            VectorValue listed = VectorValue.Listed(Graph, [.. elements.Select(element => ReadScalar(element, frame))]);
            if (!listed.Items!.All(item => item.IsData) || !list.Type.IsVector()) return listed;
            return new DataValue(Cast(list.Type!, DataReader.List(listed.Items!)), list.Type!, list.Text()) { Entries = listed };
        }

        Node length = Graph.Integer(0);
        List<Node> puts = [];
        foreach (IOperation element in elements)
        {
            VectorValue part = element is ISpreadOperation spread
                ? ReadVector(spread.Operand, frame)
                : VectorValue.Listed(Graph, [ReadScalar(element, frame)]);
            puts.Add(part.Fill(length, part.Length));
            length += part.Length;
        }

        return VectorValue.Filled(length, Graph.Block(puts));
    }
}
