using System.Diagnostics;
using QepDsl.CompilerServices;
using QepDsl.Numerics;

namespace QepDsl.Solving;

// How a run begins, and how it turns its best point into a status.
internal sealed partial class Run
{
    private Block start;

    /// <summary>The user's start as given, or one chosen inside the formulas' domains. The observer has already seen it.</summary>
    public ReadOnlySpan<double> Start => start;

    public static void RequireLength(int length, int expected, string name)
    {
        if (length != expected) throw new ArgumentException($"{name} has length {length}, but the problem needs length {expected}.", name);
    }

    /// <summary>Readies the run for an evaluator that holds its data, without solving: for measuring, projecting and subproblems.</summary>
    public void Bind(Evaluator evaluator, SolveOptions options)
    {
        Bind(evaluator, options, Stopwatch.GetTimestamp());
        start.Span.Clear();
    }

    /// <summary>Starts the clock and reads the data.</summary>
    public void Begin(IQepProblem problem, Evaluator evaluator, SolveOptions options, bool keepsReports)
    {
        long now = Stopwatch.GetTimestamp();
        problem.ReadData(evaluator);
        Bind(evaluator, options, now);
        KeepsReports = keepsReports;
        History = keepsReports && options.KeepHistory ? [] : null;
        IsObserved = History is not null || options.Observer is not null;
    }

    /// <summary>Solves from the options' start, or from one of its own choice.</summary>
    public SolveSummary Solve()
    {
        if (Options.Start is { } given) return SolveFrom(given.AsSpan(), nameof(SolveOptions.Start));
        StartingPoint.Choose(this, start);
        return SolveFromStart();
    }

    public SolveSummary SolveFrom(ReadOnlySpan<double> given, string name)
    {
        RequireLength(given.Length, Dimension, name);
        if (!Vectors.IsFinite(given)) throw new ArgumentException($"{name}[{Vectors.IndexOfNonFinite(given)}] is not a finite number.", name);
        given.CopyTo(start);
        return SolveFromStart();
    }

    private void Bind(Evaluator evaluator, SolveOptions options, long now)
    {
        Reset(evaluator, options, options.Tolerance, options.MaxIterations, now);
        position = Memory.Take(evaluator.FeasibleDimension);
        start = Memory.Take(Dimension);
        Nearest.Bind(evaluator);
        Constraints.Bind(evaluator.ConstraintMap, Dimension);
    }

    private void Reset(Evaluator evaluator, SolveOptions options, double tolerance, int iterationLimit, long now)
    {
        (Evaluator, Options, Tolerance, maxIterations, startTime) = (evaluator, options, tolerance, iterationLimit, now);
        Dimension = evaluator.Dimension;
        PointLength = Dimension + evaluator.SlopeCount;
        (Iterations, Evaluations, MethodReport, History, IsObserved) = (0, 0, null, null, false);
        (interruption, failure, failureMessage, Obstacle) = (default, default, null, Obstacle.None);
        Memory.Reset();
        Slopes.Bind(evaluator);
        ForgetPoints();
    }

    private SolveSummary SolveFromStart()
    {
        if (IsObserved) Watch(start);
        Obstacle = Obstacle.None;
        using (Memory.Open())
        using (Crew.Allow(Options.MaxThreads))
        {
            if (CanContinue) Options.Method.Solve(this);
        }

        (SolveStatus status, string? message) = IsSolved ? (SolveStatus.Solved, null) : Conclude();
        bool hasX = isAtBest ? Obstacle != Obstacle.FeasibleSet : MoveTo(Best) || Obstacle != Obstacle.FeasibleSet;
        if (!hasX) position.Span.Fill(double.NaN);
        bool isClassical = hasX && (Nearest.IsIdentity || Nearest.IsClassical(X, Best[..Dimension], Tolerance));
        return new()
        {
            Status = status,
            Message = message ?? Explanation.OfSuccess(isClassical, BestResidual <= Tolerance),
            Residual = BestResidual,
            IsClassical = isClassical,
            Method = Options.Method.Name,
            Iterations = Iterations,
            Evaluations = Evaluations,
            Elapsed = Stopwatch.GetElapsedTime(startTime),
        };
    }

    /// <summary>Gives the best point its last chance, and otherwise finds the most telling reason for the failure.</summary>
    private (SolveStatus Status, string? Message) Conclude()
    {
        bool isCutShort = interruption != default || Iterations >= maxIterations;
        if (failure == default && !isCutShort && Obstacle != Obstacle.None) (failure, failureMessage) = Explanation.OfObstacle(this);
        Measure(start, Scrutiny.Rough);
        MeasureBest();

        if (IsSolved) return (SolveStatus.Solved, null);
        if (interruption == SolveStatus.Cancelled) return (interruption, $"The solve was cancelled. {Explanation.OfBest(this)}");
        if (interruption != default) return (interruption, $"The time limit was reached. {Explanation.OfBest(this)}");
        if (failure != default) return (failure, failureMessage);
        if (isCutShort && (maxIterations == 0 || !double.IsPositiveInfinity(BestResidual) || Obstacle == Obstacle.None))
            return (SolveStatus.LimitReached, $"The limit of {maxIterations} on iterations was reached. {Explanation.OfBest(this)}");
        return Explanation.OfStall(this);
    }
}
