using QepDsl.CompilerServices;

namespace QepDsl.Projections;

/// <summary>A set of any shape. It reports failure for every projection.</summary>
internal sealed class GeneralSet
{
    private readonly double[] none = [];
    private readonly ProjectionOutcome outcome = ProjectionOutcome.Failed;

    public SetEvaluator? Set { get; private set; }

    public Culprits Culprits { get; } = new();

    public bool HasCheapMetric => Set is null;

    public ReadOnlySpan<double> Multipliers => none;

    public ReadOnlySpan<double> DistanceSteps => none;

    public void Bind(SetEvaluator? set, Box? bounds, int dimension) => Set = set;

    public ProjectionOutcome Move(ReadOnlySpan<double> x) => outcome;

    public ProjectionOutcome Measure(DistanceEvaluator distance, ReadOnlySpan<double> y, ReadOnlySpan<double> x) => outcome;

    public ProjectionOutcome Minimise(ReadOnlySpan<double> slope, Span<double> result) => outcome;

    public ProjectionOutcome Project(ReadOnlySpan<double> point, ReadOnlySpan<double> steps, Span<double> result) => outcome;
}
