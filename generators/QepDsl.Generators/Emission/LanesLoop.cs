using QepDsl.Generators.Calculus;
using QepDsl.Generators.Model;

namespace QepDsl.Generators.Emission;

/// <summary>A variable that combines a term from each round of a loop.</summary>
internal sealed record Reduction(string Name, Combine Combine, Node Term);

/// <summary>
/// The SIMD part of a loop. It covers the interior, where tests for the edges are settled, and stops short of the end of
/// every span that it touches, so its unchecked loads and stores are safe whatever the data.
/// </summary>
internal sealed class LanesLoop
{
    private const string V = Spelling.Lanes;
    private const int WidestEdge = 16;

    private readonly Graph graph;
    private readonly Node variable;
    private readonly List<Reduction> reductions = [];
    private readonly List<(Node Index, Node Value)> stores = [];
    private readonly List<Node> loads = [];
    private readonly Dictionary<Node, int> uses = [];
    private readonly Dictionary<Node, Code> known = [];
    private Target? target;

    private LanesLoop(Node whole, IEnumerable<Node> bodies)
    {
        graph = whole.Graph;
        variable = Interior(whole, bodies);
    }

    /// <summary>Where the SIMD part begins.</summary>
    public Node First =>
        stores.Select(store => store.Index).Concat(loads.Select(load => load[1]))
            .Aggregate(variable.Lower, (first, index) => graph.Max(first, variable - index));

    public static LanesLoop? OfReductions(Node variable, List<Reduction> reductions)
    {
        LanesLoop loop = new(variable, reductions.Select(reduction => reduction.Term));
        loop.reductions.AddRange(
            reductions.Select(reduction => reduction with { Term = reduction.Term.Substitute(variable, loop.variable) }));
        return loop.Accepts(loop.reductions.Select(reduction => reduction.Term)) ? loop : null;
    }

    public static LanesLoop? OfPuts(Node variable, Node body, Target target)
    {
        if (body.Descendants(node => node.Uses(variable)).Any(node => node.IsLoop && node.Uses(variable))) return null;
        LanesLoop loop = new(variable, [body]) { target = target };
        Graph graph = variable.Graph;
        foreach (Node part in Gather.Parts(body.Substitute(variable, loop.variable)))
        {
            (Node condition, Node put) = part.Op == Op.When ? (part[0], part[1]) : (graph.True, part);
            if (put.Op != Op.Put || graph.Integers.Shift(put[0], loop.variable) is null
                || (target.Combine == Combine.Replace && !condition.IsTrue))
            {
                return null;
            }

            loop.stores.Add((put[0], graph.Select(condition, put[1], Gather.Neutral(graph, target.Combine))));
        }

        return loop.stores.Count > 0 && loop.Accepts(loop.stores.Select(store => store.Value)) ? loop : null;
    }

    /// <summary>Advances the named counter, which stands at <see cref="First"/>, as far as whole registers reach.</summary>
    public void Write(Scope scope, string i)
    {
        CodeWriter code = scope.Code;
        scope.Define(variable, i);
        string end = scope.Method.Names.Fresh("end");
        code.Line($"int {end} = {End(scope)};");
        List<Node> invariants = [.. uses.Keys.Where(node => !node.Uses(variable) && !(node.IsConstant && node.Type == NodeType.Real))];
        if (invariants.Count + reductions.Count == 0) WriteLoop(scope);
        else code.Block($"if ({end} - {i} >= {V}.Count)", () => WriteLoop(scope.Inner()));

        void WriteLoop(Scope outer)
        {
            invariants.ForEach(invariant => Declare(outer, invariant, Broadcast(outer, invariant)));
            List<string> totals = reductions.ConvertAll(reduction => scope.Method.Names.Fresh(reduction.Name + "Lanes"));
            for (int k = 0; k < totals.Count; k++)
            {
                code.Line($"{V} {totals[k]} = {scope.Value(Gather.Neutral(graph, reductions[k].Combine))};");
            }

            code.Block($"for (; {i} <= {end} - {V}.Count; {i} += {V}.Count)", () => WriteBody(outer.Inner(), totals));
            foreach ((Reduction reduction, string total) in reductions.Zip(totals, (reduction, total) => (reduction, total)))
            {
                code.Line(
                    Spelling.Combined(
                        reduction.Name,
                        reduction.Combine,
                        new($"{(reduction.Combine == Combine.Add ? $"{V}.Sum" : "Lanes.Greatest")}({total})")));
            }
        }
    }

    // Of the accesses to one span, only the one that reaches furthest matters.
    private Code End(Scope scope)
    {
        List<(string Span, Node Shift)> reaches = [.. stores.Select(store => (target!.Name, store.Index - variable))
            .Concat(loads.Select(load => (scope.Name(load[0]).Text, load[1] - variable))).Distinct()];
        IEnumerable<Code> ends =
            from reach in reaches
            where !reaches.Any(other => other.Span == reach.Span && other.Shift - reach.Shift is { IsConstant: true, Number: > 0 })
            let length = new Code($"{reach.Span}.Length")
            select reach.Shift.IsZero ? length
                : graph.Integers.IsNonNegative(-reach.Shift) ? Code.Binary(length, "+", scope.Value(-reach.Shift), Precedence.Sum)
                : Code.Binary(length, "-", scope.Value(reach.Shift), Precedence.Sum);
        return ends.Aggregate(scope.Value(variable.Upper), (least, next) => Code.Call("int.Min", least, next));
    }

    // Leaving out a few rounds at either end settles tests such as i > 0.
    private static Node Interior(Node whole, IEnumerable<Node> bodies)
    {
        double head = 0, tail = 0;
        foreach (Node test in bodies.SelectMany(body => body.Descendants(node => node.Uses(whole))).Where(node => node.Uses(whole)))
        {
            if (Narrowing.Threshold(test, whole) is not var (value, rises)) continue;
            bool includesValue = test.Op == Op.LessOrEqual;
            double fromStart = value - whole.Lower is { IsConstant: true } start
                ? start.Number + (test.Op != Op.Equal && rises == includesValue ? 0 : 1)
                : double.MaxValue;
            double fromEnd = whole.Upper - value is { IsConstant: true } end
                ? end.Number - (test.Op != Op.Equal && rises != includesValue ? 1 : 0)
                : double.MaxValue;
            if (Math.Min(fromStart, fromEnd) > WidestEdge) continue;
            if (fromStart <= fromEnd) head = Math.Max(head, fromStart);
            else tail = Math.Max(tail, fromEnd);
        }

        return whole.Graph.Index(whole.Lower + head, whole.Upper - tail);
    }

    private bool Accepts(IEnumerable<Node> values) => !Unrolling.IsShort(variable.Upper - variable.Lower) && values.All(Accepts);

    private bool Accepts(Node node)
    {
        uses[node] = uses.TryGetValue(node, out int count) ? count + 1 : 1;
        if (count > 0 || !node.Uses(variable)) return true;
        if (node.Type == NodeType.Integer) return graph.Integers.Shift(node, variable) is not null;
        if (node.Op != Op.Entry) return (node.Op == Op.ToReal || Spelling.HasLanes(node)) && node.Operands.All(Accepts);
        loads.Add(node);
        return node.Type == NodeType.Real && !node[0].Uses(variable) && graph.Integers.Shift(node[1], variable) is not null;
    }

    private void WriteBody(Scope scope, List<string> totals)
    {
        for (int k = 0; k < totals.Count; k++)
        {
            scope.Code.Line(Spelling.Combined(totals[k], reductions[k].Combine, Value(scope, reductions[k].Term), V));
        }

        foreach ((Node index, Node value) in stores)
        {
            Code position = scope.Name(index), after = Value(scope, value), before = Code.Call($"{V}.Load", new(target!.Name), position);
            if (target!.Combine == Combine.Add) after = Code.Binary(before, "+", after, Precedence.Sum);
            else if (target.Combine != Combine.Replace) after = Code.Call($"{V}.{target.Combine}", before, after);
            scope.Code.Line($"{V}.Store({target.Name}, {position}, {after});");
        }
    }

    private static Code Broadcast(Scope scope, Node invariant) =>
        invariant.Type == NodeType.Truth ? Code.Call($"Primitives.Mask<{V}>", scope.Value(invariant)) : scope.Value(invariant);

    private Code Value(Scope scope, Node node, bool needsName = false)
    {
        if (known.TryGetValue(node, out Code code)) return code;
        if (node.IsConstant) return Code.Constant(node);
        if (node.Op == Op.ToReal) return Value(scope, node[0], needsName);
        code = node.Type == NodeType.Integer ? Code.Call($"{V}.Sequence", scope.Value(node))
            : node.Op == Op.Entry ? Code.Call($"{V}.Load", scope.Value(node[0]), scope.Value(node[1]))
            : Spelling.OnLanes(node, Array.ConvertAll(node.Operands, operand => Value(scope, operand, Spelling.RepeatsOperand(node))));
        return needsName || code.IsLong || uses[node] > 1 ? Declare(scope, node, code) : code;
    }

    private Code Declare(Scope scope, Node node, Code code)
    {
        known[node] = new(scope.Method.Names.Fresh("v"));
        scope.Code.Line($"{V} {known[node]} = {code};");
        return known[node];
    }
}
