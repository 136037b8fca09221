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
        if (loop is IForLoopOperation { Before: var preparation }) frame = Run(preparation, frame);
        LoopHeader header = loop switch
        {
            IForLoopOperation counted => ReadHeader(counted, frame),
            IForEachLoopOperation each => ReadHeader(each, frame),
            _ => throw BadLoop(loop, "its number of rounds is not known before it starts"),
        };
        RunningData? running = header.IsShort ? null : RunningData.Find(context, header, frame);
        Action rewind = context.Mark();
        try
        {
            return Outcome.Normal(header.Leave(ReadInClosedForm(header, frame, running)));
        }
        catch (TranslationException) when (header.IsShort || running is not null)
        {
            rewind();
        }

        if (running is null) return WriteOut(header, frame);
        running.Tabulate();
        return Outcome.Normal(header.Leave(ReadInClosedForm(header, frame, running)));
    }

    /// <summary>The frame after statements that cannot jump.</summary>
    private Frame Run(IEnumerable<IOperation> statements, Frame frame) =>
        statements.Aggregate(frame, (before, statement) => MergedFrame(Execute(statement, before), statement));

    private Frame ReadInClosedForm(LoopHeader header, Frame frame, RunningData? running) =>
        new LoopReader(this, context, header, running).Read(frame, start =>
        {
            Outcome outcome = Execute(header.Loop.Body, header.Enter(start, header.Variable)).Landing(Exit.Continue);
            if (outcome.Only(exit => exit is Exit.Break or Exit.Return) is not null) throw BadLoop(header.Loop, "it may end early");
            return outcome.Only(exit => exit == Exit.Normal) is { } normal ? Run(header.Steps, MergedFrame(normal, header.Loop)) : start;
        });

    private Outcome WriteOut(LoopHeader header, Frame frame)
    {
        (ILoopOperation loop, Node variable) = (header.Loop, header.Variable);
        Outcome outcome = Outcome.Normal(frame);
        foreach (int round in Enumerable.Range(0, (int)Graph.Extent(variable).Number))
        {
            outcome = Then(outcome, loop, start => Execute(loop.Body, header.Enter(start, variable.Lower + round)).Landing(Exit.Continue));
            if (header.Steps.Count > 0) outcome = Then(outcome, loop, end => Outcome.Normal(Run(header.Steps, end)));
        }

        return Then(outcome, loop, end => Outcome.Normal(header.Leave(end))).Landing(Exit.Break);
    }
}
