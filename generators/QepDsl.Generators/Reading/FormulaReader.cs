using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using QepDsl.Generators.Diagnostics;
using QepDsl.Generators.Model;

namespace QepDsl.Generators.Reading;

/// <summary>
/// Runs a C# method on symbols. What involves the unknowns becomes nodes; what does not stays the user's own C#, and is run
/// when the data is read. This part chooses between the two, and each other part reads one kind of construct.
/// </summary>
internal sealed partial class FormulaReader(ReadingContext context)
{
    private Graph Graph => context.Graph;

    public static Node AsScalar(Value value, IOperation source) => value switch
    {
        ScalarValue scalar => scalar.Node,
        SetValue => throw new TranslationException(Rules.TestInSet, source.Syntax, source.Text()),
        Unassigned => throw new TranslationException(Rules.Incomplete, source.Syntax, source.Text()),
        _ => throw Unsupported(source),
    };

    public VectorValue AsVector(Value value, IOperation source) => value switch
    {
        VectorValue vector => vector,
        DataValue data when data.Type.IsVector() => context.Data.Vector(data),
        Unassigned => throw new TranslationException(Rules.Incomplete, source.Syntax, source.Text()),
        _ => throw Unsupported(source),
    };

    private static TranslationException Unsupported(
        IOperation operation, string advice = "use doubles, Vec, the functions of Math and Algebra, conditions and sums") =>
        new(Rules.UnsupportedCode, operation.Syntax, operation.Text(), advice);

    private Value Read(IOperation operation, Frame frame)
    {
        context.Step();
        Value value = Constant(operation) ?? Translate(operation, frame);
        if (!value.IsData) context.Trace?.Add(new(operation, value, context.Place, context.Role));
        return value;
    }

    private Node ReadScalar(IOperation operation, Frame frame) => AsScalar(Read(operation, frame), operation);

    private VectorValue ReadVector(IOperation operation, Frame frame) => AsVector(Read(operation, frame), operation);

    private Node ReadInteger(IOperation operation, Frame frame) => ReadScalar(operation, frame) is { Type: NodeType.Integer } value
        ? value.Uses(Inputs.Unknowns) ? throw new TranslationException(Rules.UnknownInteger, operation.Syntax, operation.Text()) : value
        : throw Unsupported(operation);

    private ScalarValue? Constant(IOperation operation) => (operation.Type.Scalar() is null ? null : operation.ConstantValue.Value) switch
    {
        double real => new(Graph.Real(real)),
        int integer => new(Graph.Integer(integer)),
        bool truth => new(Graph.Truth(truth)),
        _ => null,
    };

    private Value Translate(IOperation operation, Frame frame) => operation switch
    {
        _ when operation.Variable() is { } variable && frame.Find(variable) is { } value => Refreshed(value, frame),
        IParenthesizedOperation parenthesized => Read(parenthesized.Operand, frame),
        IThrowOperation => ReadThrow(operation, frame),
        IConversionOperation conversion => ReadConversion(conversion, frame),
        IUnaryOperation unary => ReadUnary(unary, frame),
        IBinaryOperation binary => ReadBinary(binary, frame),
        IConditionalOperation { IsRef: false } conditional => ReadConditional(conditional, frame),
        ISwitchExpressionOperation choice => ReadSwitch(choice, frame),
        IIsPatternOperation test => ReadPatternTest(Read(test.Value, frame), test.Pattern, test, frame),
        IInvocationOperation call => ReadCall(call, frame),
        IDelegateCreationOperation creation => ReadDelegate(creation, frame),
        ICollectionExpressionOperation list when list.Type.IsVector() || !IsData(list, frame) => ReadList(list, list.Elements, frame),
        IArrayCreationOperation array when array.Type.IsDoubleArray() => ReadArrayCreation(array, frame),
        ITupleOperation tuple when !IsData(tuple, frame) => new TupleValue([.. tuple.Elements.Select(element => Read(element, frame))]),
        IMemberReferenceOperation or IArrayElementReferenceOperation or IImplicitIndexerReferenceOperation => ReadMember(operation, frame),
        IIncrementOrDecrementOperation step when context.PostponedSteps.Contains(step.Syntax) => Read(step.Target, frame),
        IAssignmentOperation or IIncrementOrDecrementOperation => throw Unsupported(operation, "give the assignment a statement of its own"),
        _ => ReadData(operation, frame),
    };

    /// <summary>Whether an operation can be left to the user's own C#.</summary>
    private static bool IsData(IOperation operation, Frame frame)
    {
        for (Stack<IOperation> pending = new([operation]); pending.Count > 0;)
        {
            IOperation part = pending.Pop();
            if (part is INameOfOperation
                || (part is IPropertyReferenceOperation { Property.Name: "Length" } length && length.Instance.Variable() is not null))
            {
                continue;
            }

            if (part.Variable() is { } variable && frame.Find(variable) is { IsData: false }) return false;
            IMethodSymbol? method = (part as IInvocationOperation)?.TargetMethod ?? (part as IMethodReferenceOperation)?.Method;
            if (method?.MethodKind == MethodKind.LocalFunction && !method.IsDeclaredIn(operation.Syntax)) return false;
            foreach (IOperation child in part.ChildOperations) pending.Push(child);
        }

        return true;
    }

    private Value ReadData(IOperation operation, Frame frame)
    {
        if (operation is IInstanceReferenceOperation)
        {
            return frame.Receiver ?? new DataValue(Snippet.Of("this"), context.Problem, "this") { IsPath = true };
        }

        if (!IsData(operation, frame) || operation.Type is null
            || (operation.IsImplicit && operation.Syntax is not InitializerExpressionSyntax))
        {
            throw Unsupported(operation);
        }

        CheckChanges(operation);
        CheckDataIndices(operation, frame);
        Snippet code = Quote(operation, frame);
        bool isPath = IsPath(operation);
        if (operation is IInvocationOperation call) BindOutArguments(call, code, frame);

        // Some expressions take their type from where they stand.
        bool needsCast = operation is ICollectionExpressionOperation or IObjectCreationOperation or IDefaultValueOperation
            or ISwitchExpressionOperation or IConditionalOperation or ITupleOperation;
        if (operation.Syntax is InitializerExpressionSyntax) code = Snippet.Of("new", $" {operation.Type.FullName()} ", code);
        Value value = context.Data.Read(needsCast ? Cast(operation.Type, code) : code, operation.Type, operation.Text(), isPath);
        return context.Literals.Note(value, context.Literals.Of(operation));

        static bool IsPath(IOperation part) => part switch
        {
            ILocalReferenceOperation or IParameterReferenceOperation or IInstanceReferenceOperation => true,
            IPropertyReferenceOperation { Property.IsIndexer: false, Property.IsReadOnly: true, Type: IArrayTypeSymbol } => false,
            IMemberReferenceOperation or IArrayElementReferenceOperation => part.Owner() is not { } owner || IsPath(owner),
            _ => false,
        };
    }

    // Data is read once for each value of the indices in it, and not in the order of the rounds.
    private void CheckChanges(IOperation data)
    {
        bool IsFromOutside(IOperation part) => part.Root().Variable()?.IsDeclaredIn(data.Syntax) != true;
        IOperation? change = data.AssignedTargets().Where(IsFromOutside).Select(target => target.Parent!)
            .FirstOrDefault(assignment => !context.PostponedSteps.Contains(assignment.Syntax));
        IOperation? draw = data.DescendantsAndSelf().OfType<IInvocationOperation>()
            .FirstOrDefault(call => ChangesItsObject(call.TargetMethod) && IsFromOutside(call.Instance!));
        if ((change ?? (context.Place.Loops.IsEmpty ? null : draw)) is { } effect)
        {
            throw new TranslationException(Rules.SideEffect, effect.Syntax, effect.Text());
        }

        if (draw is not null) context.Plan.ForgetObjects();

        static bool ChangesItsObject(IMethodSymbol method) => !method.IsStatic && method.ContainingNamespace.ToDisplayString() switch
        {
            "System" => method.ContainingType.Name == "Random",
            "System.Collections" or "System.Collections.Generic" =>
                method.Name is "Add" or "TryAdd" or "Remove" or "Dequeue" or "TryDequeue" or "Pop" or "TryPop" or "MoveNext",
            _ => false,
        };
    }

    private Snippet Quote(IOperation operation, Frame frame) => new Quoter(context, frame, operation.SemanticModel!, operation.Syntax).Quote();

    private Snippet Cast(ITypeSymbol type, Snippet code) =>
        Quoter.CanName(type, context) ? Snippet.Of($"({type.FullName()})(", code, ")") : code;

    private void BindOutArguments(IInvocationOperation call, Snippet code, Frame frame)
    {
        IEnumerable<IDeclarationExpressionOperation> declared =
            call.Arguments.Select(argument => argument.Value).OfType<IDeclarationExpressionOperation>();
        foreach (ILocalSymbol local in declared.Select(declaration => declaration.Expression.Variable()).OfType<ILocalSymbol>())
        {
            BindMatched(local, Snippet.Of("(", code, $", {Quoter.Escaped(local.Name)}).Item2"), call.Syntax, frame);
        }
    }

    private void BindMatched(ILocalSymbol local, Snippet code, SyntaxNode source, Frame frame) =>
        frame.Matched[local] = context.Data.Bind(context.Data.Read(code, local.Type, local.Name), source);

    private Unassigned ReadThrow(IOperation operation, Frame frame)
    {
        if (!IsData(operation, frame) || operation is not IThrowOperation { Exception: { } exception } || testsOfUnknowns > 0)
        {
            throw Unsupported(operation, "a solver cannot throw on the unknowns, so put the condition into a set");
        }

        Snippet statement = Snippet.Of("throw ", Quote(exception, frame), ";");
        Place place = context.PlaceFor(statement.Nodes);
        context.Plan.Add(new(place.Loops, place.Guard, operation.Text(), statement, []));
        return Unassigned.Instance;
    }
}
