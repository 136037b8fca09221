using System.Diagnostics;
using QepDsl.CompilerServices;
using QepDsl.Numerics;

namespace QepDsl.Solving;

/// <summary>
/// One solve in progress. Every method works through it, so that counts, limits, the observer, the best point and the
/// verdict are the same for all. It keeps its memory from one solve to the next.
/// </summary>
/// <remarks>
/// A <em>point</em> is y followed by its slopes, as in <see cref="CompilerServices.Evaluator"/>. Whatever takes a point
/// to be measured also takes y alone.
/// </remarks>
internal sealed partial class Run
{
    private readonly Dictionary<Type, object> kept = [];
    private Scratch spareScratch;
    private long startTime;
    private int maxIterations;
    private SolveStatus interruption;
    private SolveStatus failure;
    private string? failureMessage;

    public Evaluator Evaluator { get; private set; } = null!;

    public SolveOptions Options { get; private set; } = SolveOptions.Default;

    public Workspace Memory { get; } = new();

    /// <summary>Scratch memory to lend to an evaluator that serves one solve.</summary>
    public ref Scratch SpareScratch => ref spareScratch;

    /// <summary>The greatest residual that counts as solved.</summary>
    public double Tolerance { get; private set; }

    /// <summary>The length of y.</summary>
    public int Dimension { get; private set; }

    /// <summary>The length of y and its slopes.</summary>
    public int PointLength { get; private set; }

    public bool HasKinks => PointLength > Dimension;

    public int Iterations { get; private set; }

    /// <summary>A method that calls the evaluator itself adds its calls here.</summary>
    public long Evaluations { get; set; }

    /// <summary>What a method has to say of its own. The solution keeps it, and prints its <c>ToString</c> on one line.</summary>
    public object? MethodReport { get; set; }

    public List<HistoryEntry>? History { get; private set; }

    /// <summary>Whether a <see cref="Solution"/> will be made. If not, a history or a method's report would be allocated for nobody.</summary>
    public bool KeepsReports { get; private set; }

    /// <summary>Whether somebody follows the iterates, so that each needs its residual.</summary>
    public bool IsObserved { get; private set; }

    /// <summary>Whether another iteration may begin.</summary>
    public bool CanContinue => !IsSolved && Iterations < maxIterations && !IsInterrupted;

    /// <summary>Whether time is up or the solve is cancelled. Long inner loops ask too.</summary>
    public bool IsInterrupted
    {
        get
        {
            if (Options.CancellationToken.IsCancellationRequested) interruption = SolveStatus.Cancelled;
            else if (Options.TimeLimit is { } limit && Stopwatch.GetElapsedTime(startTime) >= limit) interruption = SolveStatus.LimitReached;
            return interruption != default;
        }
    }

    /// <summary>The one instance of a helper that lives as long as this run, so that a re-solve need not allocate it.</summary>
    public T Keep<T>()
        where T : class, new()
    {
        if (!kept.TryGetValue(typeof(T), out object? helper)) kept[typeof(T)] = helper = new T();
        return (T)helper;
    }

    /// <summary>F at a point, counted. False if some entry is not finite.</summary>
    public bool Apply(ReadOnlySpan<double> point, Span<double> result)
    {
        Evaluations++;
        Evaluator.Apply(point, result);
        return Vectors.IsFinite(result) || MarkUndefined(point);
    }

    /// <summary>F's Jacobian at a point times a direction, counted.</summary>
    public void ApplyJacobian(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> result)
    {
        Evaluations++;
        Evaluator.ApplyJacobian(point, direction, result);
    }

    /// <summary>Ends an iteration: counts it, measures the iterate and shows it to the observer. Gives <see cref="CanContinue"/>.</summary>
    public bool Advance(ReadOnlySpan<double> point)
    {
        Iterations++;
        Show(point, Measure(point));
        return CanContinue;
    }

    /// <summary>
    /// Ends an iteration of a method that knows when its iterate is worth measuring. Only an observer gets a residual,
    /// which is neither judged nor counted, so that watching a solve does not change its course.
    /// </summary>
    public void Count(ReadOnlySpan<double> point)
    {
        Iterations++;
        if (IsObserved) Watch(point);
    }

    /// <summary>Says why the method gives up. It is reported unless the best point turns out to be a solution.</summary>
    public void Fail(SolveStatus status, string message) => (failure, failureMessage) = (status, message);

    /// <summary>Says that the iterates run away, and how far they got.</summary>
    public void Diverge(ReadOnlySpan<double> point) => Fail(SolveStatus.Diverging, IsOnFixedSet ? "" : Explanation.OfDivergence(point[..Dimension]));

    private void Watch(ReadOnlySpan<double> point)
    {
        long evaluations = Evaluations;
        double residual = Measure(point, Scrutiny.None);
        Evaluations = evaluations;
        Show(point, residual);
    }

    private void Show(ReadOnlySpan<double> point, double residual)
    {
        if (!IsObserved) return;
        Iteration iteration = new(Iterations, residual, Evaluations, X, point[..Dimension]);
        History?.Add(new(iteration));
        Options.Observer?.Invoke(iteration);
    }
}
