using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using QepDsl.Generators.Diagnostics;
using QepDsl.Generators.Model;

namespace QepDsl.Generators.Reading;

// Blocks, conditions and jumps. Both sides of a condition are read, and their variables are merged where they meet.
internal sealed partial class FormulaReader
{
    private Value ReturnedValue(Outcome outcome, IOperation body)
    {
        if (outcome.Only(exit => exit == Exit.Return) is { } returns)
        {
            return returns.Fold(ending => ending.Value, (condition, a, b) => Merge(condition, a, b, body));
        }

        return outcome.Only(exit => exit == Exit.Throw) is not null
            ? Unassigned.Instance
            : throw new TranslationException(Rules.Incomplete, body.Syntax, body.Text());
    }

    private Outcome Execute(IOperation statement, Frame frame)
    {
        context.Step();
        switch (statement)
        {
            case IBlockOperation block:
                return Sequence(block.Operations, frame);
            case ILocalFunctionOperation or IEmptyOperation:
                return Outcome.Normal(frame);
            case not null when statement.TrailingSteps() is [var first, ..] steps && !context.PostponedSteps.Contains(first.Syntax):
                return Outcome.Normal(ExecuteBefore(steps, statement, frame));
            case IVariableDeclarationGroupOperation group:
                return Outcome.Normal(group.Declarations.SelectMany(declaration => declaration.Declarators).Aggregate(frame, Declare));
            case IReturnOperation { Kind: OperationKind.Return, ReturnedValue: { } value }:
                return new Ending(Exit.Return, frame, context.Place.Guard.IsTrue ? Read(value, frame) : Settled(Read(value, frame)));
            case IThrowOperation:
                return new Ending(Exit.Throw, frame, ReadThrow(statement, frame));
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump:
                return new Ending(jump.BranchKind == BranchKind.Break ? Exit.Break : Exit.Continue, frame, Unassigned.Instance);
            case IExpressionStatementOperation { Operation: var expression } when TryAssign(expression, frame) is { } assigned:
                return Outcome.Normal(assigned);
            case not null when IsDataStatement(statement, frame):
                return Outcome.Normal(RunAsData(statement, frame));
            case IConditionalOperation test:
                Node condition = ReadScalar(test.Condition, frame);
                return Split(
                    condition,
                    () => Execute(test.WhenTrue, frame),
                    () => test.WhenFalse is null ? Outcome.Normal(frame) : Execute(test.WhenFalse, frame));
            case ISwitchOperation choice:
                return ExecuteSwitch(choice, frame);
            case ILoopOperation loop:
                return ExecuteLoop(loop, frame);
            case IExpressionStatementOperation { Operation: IInvocationOperation { Instance: ILocalReferenceOperation } call }:
                throw Unsupported(call, "collect values with Vec.From, or in a local double[]");
            case IExpressionStatementOperation { Operation: var expression }:
                throw new TranslationException(Rules.SideEffect, expression.Syntax, expression.Text());
            default:
                throw Unsupported(statement!, "a formula may use locals, if, switch, for, foreach and return");
        }
    }

    // t += y[k++] is t += y[k]; k++.
    private Frame ExecuteBefore(List<IIncrementOrDecrementOperation> steps, IOperation statement, Frame frame)
    {
        if (statement is IExpressionStatementOperation && IsDataStatement(statement, frame)) return RunAsData(statement, frame);
        context.PostponedSteps.UnionWith(steps.Select(step => step.Syntax));
        try
        {
            return steps.Aggregate(Run([statement], frame), (before, step) => TryAssign(step, before)!);
        }
        finally
        {
            context.PostponedSteps.ExceptWith(steps.Select(step => step.Syntax));
        }
    }

    // All that follows a jump is read under that jump's condition alone, so a run of early returns is a plain chain.
    private Outcome Sequence(IReadOnlyList<IOperation> statements, Frame frame, int first = 0)
    {
        Outcome outcome = Outcome.Normal(frame);
        for (int k = first; k < statements.Count; k++)
        {
            if (outcome.Only(exit => exit != Exit.Normal) is not null)
            {
                return Then(outcome, statements[k], rest => Sequence(statements, rest, k));
            }

            outcome = Execute(statements[k], MergedFrame(outcome, statements[k]));
        }

        return outcome;
    }

    /// <summary>Goes on from wherever an outcome ends normally.</summary>
    private Outcome Then(Outcome before, IOperation source, Func<Frame, Outcome> next)
    {
        if (before.Only(exit => exit == Exit.Normal) is not { } normal) return before;
        Frame merged = MergedFrame(normal, source);
        if (before.Only(exit => exit != Exit.Normal) is not { } jumps) return next(merged);
        Node reached = before.When(Exit.Normal, Graph);
        return new Fork(reached, Under(reached, () => next(merged)), jumps);
    }

    private Frame MergedFrame(Outcome outcome, IOperation source) =>
        outcome.Fold(ending => ending.Frame, (condition, then, otherwise) => Merge(condition, then, otherwise, source));

    // In the order of the source, so that the output is the same in every build.
    private Frame Merge(Node condition, Frame then, Frame otherwise, IOperation source) => then.Locals
        .Where(local => otherwise.Locals.TryGetValue(local.Key, out Value? other) && !ReferenceEquals(other, local.Value))
        .OrderBy(local => local.Key.Locations.FirstOrDefault()?.SourceSpan.Start)
        .Aggregate(then, (merged, local) => merged.With(local.Key, Merge(condition, local.Value, otherwise.Locals[local.Key], source)));

    private Outcome Split(Node condition, Func<Outcome> then, Func<Outcome> otherwise) =>
        Branch(condition, then, otherwise, (a, b) => new Fork(condition, a, b));

    private Outcome ExecuteSwitch(ISwitchOperation choice, Frame frame)
    {
        Value subject = Read(choice.Value, frame);
        ISwitchCaseOperation? fallback =
            choice.Cases.FirstOrDefault(section => section.Clauses.Any(clause => clause.CaseKind == CaseKind.Default));
        return Section(0).Landing(Exit.Break);

        Outcome Section(int k)
        {
            if (k == choice.Cases.Length) return Sequence(fallback?.Body ?? [], frame);
            Node condition = choice.Cases[k].Clauses.Aggregate(Graph.False, (any, clause) => any | clause switch
            {
                ISingleValueCaseClauseOperation single => Test(BinaryOperatorKind.Equals, subject, single.Value, clause, frame),
                IPatternCaseClauseOperation pattern => Matches(subject, pattern.Pattern, pattern.Guard, frame),
                _ => Graph.False,
            });
            return Split(condition, () => Sequence(choice.Cases[k].Body, frame), () => Section(k + 1));
        }
    }
}
