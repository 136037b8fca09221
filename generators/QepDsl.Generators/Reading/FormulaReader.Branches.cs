using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using QepDsl.Generators.Model;

namespace QepDsl.Generators.Reading;

// Conditional expressions, switches and patterns, and how the values of two branches become one.
internal sealed partial class FormulaReader
{
    private int testsOfUnknowns;

    private T Under<T>(Node condition, Func<T> read)
    {
        int test = condition.IsData ? 0 : 1;
        testsOfUnknowns += test;
        try
        {
            return context.Under(condition, read);
        }
        finally
        {
            testsOfUnknowns -= test;
        }
    }

    /// <summary>Reads each branch that can be taken.</summary>
    private T Branch<T>(Node condition, Func<T> then, Func<T> otherwise, Func<T, T, T> merge) =>
        condition.IsConstant ? condition.IsTrue ? then() : otherwise() : merge(Under(condition, then), Under(!condition, otherwise));

    private Value Choose(Node condition, Func<Value> then, Func<Value> otherwise, IOperation source) =>
        Branch(condition, () => Settled(then()), () => Settled(otherwise()), (a, b) => Merge(condition, a, b, source));

    // Data vectors are read within their branch, where it is known that they may be.
    private Value Settled(Value value) =>
        value is DataValue data && data.Type.IsVector() && data.Entries is null ? data with { Entries = context.Data.Vector(data) } : value;

    private Value ReadConditional(IConditionalOperation conditional, Frame frame)
    {
        if (conditional.Type.Scalar() is null && IsData(conditional, frame)) return ReadData(conditional, frame);
        Node condition = ReadScalar(conditional.Condition, frame);
        return Choose(condition, () => Read(conditional.WhenTrue, frame), () => Read(conditional.WhenFalse!, frame), conditional);
    }

    private Value ReadSwitch(ISwitchExpressionOperation choice, Frame frame)
    {
        if (IsData(choice, frame)) return ReadData(choice, frame);
        Value subject = Read(choice.Value, frame);
        return Arm(0);

        Value Arm(int k)
        {
            if (k == choice.Arms.Length) return Unmatched();
            ISwitchExpressionArmOperation arm = choice.Arms[k];
            return Choose(Matches(subject, arm.Pattern, arm.Guard, frame), () => Read(arm.Value, frame), () => Arm(k + 1), arm);
        }

        // The user's method would throw here, so the solve must too.
        Value Unmatched()
        {
            if (testsOfUnknowns > 0 || choice.IsExhaustive) return Unassigned.Instance;
            Snippet failure = Snippet.Of("throw new global::System.ArgumentException(\"No arm of the switch matches it.\");");
            context.Plan.Add(new([], context.PlaceFor([]).Guard, choice.Value.Text(), failure, []));
            return Unassigned.Instance;
        }
    }

    // Within a set, "t is >= 0 and <= 1" states two constraints.
    private Value ReadPatternTest(Value subject, IPatternOperation pattern, IIsPatternOperation whole, Frame frame) => pattern switch
    {
        _ when subject.IsData || !context.IsInSet => new ScalarValue(Matches(subject, pattern, frame)),
        IRelationalPatternOperation relation =>
            Compare(relation.OperatorKind, subject, Read(relation.Value, frame), whole, whole.Value, relation.Value),
        IConstantPatternOperation constant =>
            Compare(BinaryOperatorKind.Equals, subject, Read(constant.Value, frame), whole, whole.Value, constant.Value),
        IBinaryPatternOperation both => Join(
            both.OperatorKind == BinaryOperatorKind.And,
            ReadPatternTest(subject, both.LeftPattern, whole, frame),
            ReadPatternTest(subject, both.RightPattern, whole, frame),
            whole),
        _ => throw Unsupported(whole, "state the constraint with <=, >= or =="),
    };

    private Node Matches(Value subject, IPatternOperation pattern, IOperation? guard, Frame frame)
    {
        Node matches = Matches(subject, pattern, frame);
        return guard is null || matches.IsFalse ? matches : matches & Under(matches, () => ReadScalar(guard, frame));
    }

    private Node Matches(Value subject, IPatternOperation pattern, Frame frame)
    {
        switch (pattern)
        {
            case IDiscardPatternOperation:
                return Graph.True;
            case IDeclarationPatternOperation { MatchesNull: true } declaration:
                if (declaration.DeclaredSymbol is { } declared) frame.Matched[declared] = subject;
                return Graph.True;
            case IConstantPatternOperation constant when subject is ScalarValue or SetValue:
                return Test(BinaryOperatorKind.Equals, subject, constant.Value, pattern, frame);
            case IRelationalPatternOperation relation when subject is ScalarValue:
                return Test(relation.OperatorKind, subject, relation.Value, pattern, frame);
            case INegatedPatternOperation negated:
                return !Matches(subject, negated.Pattern, frame);
            case IBinaryPatternOperation both when subject is ScalarValue:
                (Node left, Node right) = (Matches(subject, both.LeftPattern, frame), Matches(subject, both.RightPattern, frame));
                return both.OperatorKind == BinaryOperatorKind.And ? left & right : left | right;
        }

        Snippet test = Snippet.Of(
            Quoter.CodeOf(subject) ?? throw Unsupported(pattern, "compare the unknowns with <, <=, > or >="),
            " is ",
            Quote(pattern, frame));
        foreach (IOperation part in pattern.DescendantsAndSelf())
        {
            ISymbol? symbol = (part as IDeclarationPatternOperation)?.DeclaredSymbol ?? (part as IRecursivePatternOperation)?.DeclaredSymbol
                ?? (part as IListPatternOperation)?.DeclaredSymbol;
            if (symbol is ILocalSymbol local)
            {
                BindMatched(local, Snippet.Of(test, $" ? {Quoter.Escaped(local.Name)} : default"), pattern.Syntax, frame);
            }
        }

        return context.Data.Scalar(test, NodeType.Truth, pattern.Parent is IIsPatternOperation whole ? whole.Text() : pattern.Text());
    }

    private Node Test(BinaryOperatorKind kind, Value subject, IOperation constant, IOperation source, Frame frame) => subject is DataValue data
        ? context.Data.Scalar(Snippet.Of(Quoter.CodeOf(data)!, " is ", Quote(constant, frame)), NodeType.Truth, data.Label)
        : AsScalar(Compare(kind, subject, Read(constant, frame), source, source, constant), source);

    private Value Merge(Node condition, Value then, Value otherwise, IOperation source)
    {
        if (then is Unassigned || otherwise is Unassigned || ReferenceEquals(then, otherwise)) return then is Unassigned ? otherwise : then;
        switch (then, otherwise)
        {
            case (ScalarValue a, ScalarValue b):
                return new ScalarValue(Graph.Select(condition, a.Node, b.Node));
            case (SetValue, _) or (_, SetValue):
                (SetValue first, SetValue second) = (AsSet(then, source), AsSet(otherwise, source));
                SetValue common = new(first.Constraints.FindAll(second.Constraints.Contains));
                SetValue Own(SetValue set, Node guard) => Guarded(new(set.Constraints.RemoveAll(common.Constraints.Contains)), guard);
                return new SetValue([.. common.Constraints, .. Own(first, condition).Constraints, .. Own(second, !condition).Constraints]);
            case (TupleValue a, TupleValue b):
                return new TupleValue([.. a.Items.Zip(b.Items, (u, v) => Merge(condition, u, v, source))]);
            case (DataValue a, DataValue b) when condition.IsData:
                return new DataValue(Snippet.Of(condition, " ? ", Cast(a.Type, a.Code), " : ", Cast(a.Type, b.Code)), a.Type, a.Label);
            default:
                VectorValue u = Under(condition, () => AsVector(then, source)), v = Under(!condition, () => AsVector(otherwise, source));
                if (!condition.IsData) context.Checks.Same(u.Length, "length of one branch", v.Length, "length of the other", source.Syntax);
                if (u.Length == v.Length || !condition.IsData) return u.Zip(v, (a, b) => Graph.Select(condition, a, b));
                return new VectorValue(Graph.Select(condition, u.Length, v.Length), index => Graph.Select(condition, u[index], v[index]));
        }
    }
}
