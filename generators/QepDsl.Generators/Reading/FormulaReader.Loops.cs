using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using QepDsl.Generators.Diagnostics;
using QepDsl.Generators.Model;

namespace QepDsl.Generators.Reading;

// for and foreach. The body is read once, for any round. Only a short loop that is no sum is written out.
internal sealed partial class FormulaReader
{
    private static TranslationException BadLoop(IOperation part, string reason) => new(Rules.UnsupportedLoop, part.Syntax, reason);

    private Outcome ExecuteLoop(ILoopOperation loop, Frame frame)
    {
        (Node variable, ISymbol symbol, Func<Node, Value> valueAt) = loop switch
        {
            IForLoopOperation counted => ReadHeader(counted, frame),
            IForEachLoopOperation each => ReadHeader(each, frame),
            _ => throw BadLoop(loop, "its number of rounds is not known before it starts"),
        };
        if (loop.Body.AssignedTargets().FirstOrDefault(target => symbol.Is(target.Variable())) is { } moved) throw BadLoop(moved.Parent!, "its body changes its counter");

        (int steps, int traced, int waiting) = (context.Plan.Steps.Count, context.Trace?.Count ?? 0, context.Checks.Waiting.Count);
        try
        {
            return Outcome.Normal(new LoopReader(this, context, loop, variable).Read(frame, start => ReadRound(loop, start.With(symbol, valueAt(variable)))));
        }
        catch (TranslationException) when (Graph.Extent(variable) is { IsConstant: true, Number: <= Limits.UnrolledRounds })
        {
            context.Plan.Rewind(steps);
            context.Trace?.RemoveRange(traced, context.Trace.Count - traced);
            context.Checks.Waiting.RemoveRange(waiting, context.Checks.Waiting.Count - waiting);
            context.Checks.Forget();
        }

        return Enumerable.Range(0, (int)Graph.Extent(variable).Number).Aggregate(Outcome.Normal(frame), (before, round) =>
            Then(before, loop, current => Execute(loop.Body, current.With(symbol, valueAt(variable.Lower + round))).Landing(Exit.Continue))).Landing(Exit.Break);
    }

    private Frame ReadRound(ILoopOperation loop, Frame frame)
    {
        Outcome outcome = Execute(loop.Body, frame).Landing(Exit.Continue);
        if (outcome.Only(exit => exit is Exit.Break or Exit.Return) is not null) throw BadLoop(loop, "it may end early");
        return outcome.Only(exit => exit == Exit.Normal) is { } normal ? MergedFrame(normal, loop) : frame;
    }

    private (Node Variable, ISymbol Symbol, Func<Node, Value> ValueAt) ReadHeader(IForLoopOperation loop, Frame frame)
    {
        (ISymbol? counter, IOperation? from) = loop.Before switch
        {
            [IVariableDeclarationGroupOperation { Declarations: [{ Declarators: [var declarator] }] }] => (declarator.Symbol, declarator.GetVariableInitializer()?.Value),
            _ => (null, null),
        };
        if (from?.Type.Scalar() != NodeType.Integer || loop.Condition is not IBinaryOperation test || loop.AtLoopBottom is not [IExpressionStatementOperation { Operation: var advance }]
            || (!counter.Is(test.LeftOperand.Variable()) && !counter.Is(test.RightOperand.Variable())))
        {
            throw BadLoop(loop.Condition ?? loop, "it is not of the form for (int i = a; i < b; i++)");
        }

        bool isMirrored = !counter.Is(test.LeftOperand.Variable());
        IOperation limit = isMirrored ? test.LeftOperand : test.RightOperand;
        List<ISymbol?> assigned = [counter, .. loop.Body.AssignedTargets().Select(Syntax.Variable)];
        if (limit.DescendantsAndSelf().Any(part => part.Variable() is { } used && assigned.Exists(used.Is))) throw BadLoop(limit, "its end moves while it runs");

        Node first = ReadInteger(from, frame), last = ReadInteger(limit, frame), probe = Graph.Index(first, first + 2);
        Node? stride = TryAssign(advance, frame.With(counter!, new ScalarValue(probe)))?.Find(counter!) is ScalarValue next ? next.Node - probe : null;
        bool rises = test.OperatorKind is BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual != isMirrored;
        if (stride is null || stride.Uses(probe) || !stride.IsData || !first.IsData || !last.IsData || (stride.IsConstant && (rises ? stride.Number <= 0 : stride.Number >= 0))
            || test.OperatorKind is < BinaryOperatorKind.LessThan or > BinaryOperatorKind.GreaterThan)
        {
            throw BadLoop(advance, "its counter does not move towards a fixed end in equal steps");
        }

        Node end = test.OperatorKind is BinaryOperatorKind.LessThan or BinaryOperatorKind.GreaterThan ? last : last + (rises ? 1 : -1);
        if (stride.Is(1)) return (Graph.Index(first, end), counter!, round => new ScalarValue(round));
        return (Graph.Index(rises ? Graph.CeilingQuotient(end - first, stride) : Graph.CeilingQuotient(first - end, -stride)), counter!, round => new ScalarValue(first + (stride * round)));
    }

    private (Node Variable, ISymbol Symbol, Func<Node, Value> ValueAt) ReadHeader(IForEachLoopOperation loop, Frame frame)
    {
        if (loop.LoopControlVariable is not IVariableDeclaratorOperation { Symbol: var symbol }) throw BadLoop(loop.LoopControlVariable, "it takes its items apart");
        IOperation collection = loop.Collection is IConversionOperation { IsImplicit: true } conversion ? conversion.Operand : loop.Collection;
        Value items = Read(collection, frame);
        if (items is not DataValue data || data.Type.IsVector())
        {
            VectorValue vector = AsVector(items, collection);
            return symbol.Type.Scalar() == NodeType.Real ? (Graph.Index(vector.Length), symbol, k => new ScalarValue(vector[k])) : throw BadLoop(loop.LoopControlVariable, "its items are not doubles");
        }

        if (!data.Type.AllInterfaces.Append(data.Type).Any(type => type.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T)) throw BadLoop(collection, "its collection has no item type");
        if (data.Type is not IArrayTypeSymbol)
        {
            ITypeSymbol item = ((INamedTypeSymbol)data.Type.AllInterfaces.Append(data.Type).First(type => type.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T)).TypeArguments[0];
            data = new(Snippet.Of("global::System.Linq.Enumerable.ToArray(", data.Code, ")"), context.Compilation.CreateArrayTypeSymbol(item), data.Label);
        }

        Snippet array = Quoter.CodeOf(context.Data.Bind(data, collection.Syntax))!;
        Node count = context.Data.Scalar(Snippet.Of(array, ".Length"), NodeType.Integer, data.Label);
        return (Graph.Index(count), symbol, k => context.Data.Read(Snippet.Of("(", Cast(symbol.Type, Snippet.Of(array, "[", k, "]")), ")"), symbol.Type, symbol.Name, isPath: true));
    }
}
