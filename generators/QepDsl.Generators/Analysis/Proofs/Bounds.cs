using QepDsl.Generators.Model;

namespace QepDsl.Generators.Analysis.Proofs;

/// <summary>The constant bounds that a set puts on its variable, whatever the data. A new one allows the whole space.</summary>
/// <param name="literals">The data that counts as constant.</param>
/// <param name="dimension">The length of the variable.</param>
/// <param name="x">For K, the bounds of C.</param>
internal sealed class Bounds(Literals literals, Node dimension, Bounds? x = null)
{
    /// <summary>The relative gap that rounding cannot explain.</summary>
    public const double Margin = 1e-9;

    private const int MostListedEntries = 64;

    private readonly Dictionary<int, Interval> entries = [];
    private Interval every = Interval.All;

    public bool AreCrossed =>
        entries.Values.Append(every).Select(every.Intersect).Any(range => range.Low - range.High > Margin * Math.Abs(range.Low));

    /// <summary>The greatest magnitude of a finite bound.</summary>
    public double Scale =>
        entries.Values.Append(every).SelectMany(range => new[] { range.Low, range.High }).Max(end => double.IsInfinity(end) ? 0 : Math.Abs(end));

    public Interval this[Node index] => index.IsConstant ? At((int)index.Number)
        : literals.Fold(dimension) is { IsConstant: true } length && length.Number == entries.Count && entries.Count > 0
            ? entries.Keys.Select(At).Aggregate((a, b) => a.Hull(b))
        : Interval.Between(every.Low, every.High);

    public static Bounds OfFeasibleSet(ProblemModel model) => new Bounds(model.Data.Literals, model.FeasibleDimension).With(model.FeasibleSet);

    public static Bounds OfConstraintMap(ProblemModel model) =>
        new Bounds(model.Data.Literals, model.Dimension, OfFeasibleSet(model)).With(model.ConstraintMap);

    /// <summary>The rules for a formula in this set's variable, within these bounds.</summary>
    public CompositionRules Rules() => new(literals, x ?? this, this, dimension.Like(0), dimension);

    public Bounds With(IEnumerable<Constraint> constraints)
    {
        foreach (ConstraintForm form in constraints.Where(constraint => constraint.Guard.IsTrue)
            .SelectMany(constraint => ConstraintForm.Of(constraint)))
        {
            if (form.Variable is { } index && RangeAllowedBy(form.Constraint) is { } range) Narrow(form.Constraint.Loops, index, range);
        }

        return this;
    }

    private Interval At(int index)
    {
        Interval range = entries.TryGetValue(index, out Interval own) ? own.Intersect(every) : every;
        return Interval.Between(range.Low, range.High);
    }

    private Interval? RangeAllowedBy(Constraint bound)
    {
        List<Addend>? terms = Addend.Split(bound.Value, Inputs.Y)?.FindAll(part => part.Atom.Uses(Inputs.Y));
        if (terms is not [{ Loops.Count: 0, Guard.IsTrue: true, Atom.Op: Op.Entry } term]) return null;
        CompositionRules rules = Rules();
        Interval weight = rules.Of(term.Weight).Value, offset = rules.Of(bound.Value.Substitute(Inputs.Y, _ => dimension.Graph.Zero)).Value;
        if (weight.Low <= 0 && weight.High >= 0) return null;
        Interval edge = -offset * weight.Power(-1);
        return bound.IsEquality
            ? edge
            : weight.Low > 0 ? edge with { Low = double.NegativeInfinity } : edge with { High = double.PositiveInfinity };
    }

    private void Narrow(IReadOnlyList<Node> loops, Node index, Interval range)
    {
        if (loops.Count == 0 && index.IsConstant) Narrow((int)index.Number, range);
        if (loops is not [var variable] || index != variable || !variable.Lower.IsZero) return;
        Node count = literals.Fold(variable.Upper);
        if (count == literals.Fold(dimension))
        {
            every = every.Intersect(range);
        }
        else if (count is { IsConstant: true, Number: <= MostListedEntries })
        {
            for (int k = 0; k < count.Number; k++) Narrow(k, range);
        }
    }

    private void Narrow(int index, Interval range) =>
        entries[index] = entries.TryGetValue(index, out Interval before) ? before.Intersect(range) : range;
}
