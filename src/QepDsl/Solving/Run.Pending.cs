using QepDsl.CompilerServices;

namespace QepDsl.Solving;

internal sealed partial class Run
{
    /// <summary>The user's start as given, or one chosen inside the formulas' domains. The observer has already seen it.</summary>
    public ReadOnlySpan<double> Start => throw new NotImplementedException();

    /// <summary>The x at which K now stands.</summary>
    public ReadOnlySpan<double> X => throw new NotImplementedException();

    /// <summary>The point that will be returned: the solution, or else the measured point with the least residual.</summary>
    public ReadOnlySpan<double> Best => throw new NotImplementedException();

    /// <summary>Whether a measured point has been judged a solution.</summary>
    public bool IsSolved => throw new NotImplementedException();

    /// <summary>Readies the run for an evaluator that holds its data, without solving: for measuring, projecting and subproblems.</summary>
    public void Bind(Evaluator evaluator, SolveOptions options)
    {
        (Evaluator, Options, startTime) = (evaluator, options, 0);
        Fail(failure, failureMessage!);
    }

    /// <summary>Sets <see cref="X"/> to P_C(y) and moves K there. After false, a method that just returns gets the right status.</summary>
    public bool MoveTo(ReadOnlySpan<double> y) => throw new NotImplementedException();

    /// <summary>Moves K to a given x.</summary>
    public bool MoveSet(ReadOnlySpan<double> x) => throw new NotImplementedException();

    /// <summary>Projects y onto K(<see cref="X"/>), or a point onto that set and the slopes' sets. The two spans must not overlap.</summary>
    public bool Project(ReadOnlySpan<double> point, Span<double> result) => throw new NotImplementedException();

    /// <summary>The residual, infinite where there is none. It judges the point, keeps the best, and leaves K at P_C(y).</summary>
    public double Measure(ReadOnlySpan<double> point) => throw new NotImplementedException();

    /// <summary>
    /// Finds the z in K(<see cref="X"/>) that minimises f(u, z) + weight/2 · ‖z − centre‖², to about rounding. On entry, z
    /// is a guess, with or without slopes, and overlaps neither input. False if that accuracy was not reached.
    /// </summary>
    public bool Proximal(ReadOnlySpan<double> u, ReadOnlySpan<double> centre, double weight, Span<double> z) => throw new NotImplementedException();

    /// <summary>
    /// Solves a variational inequality on K(<see cref="X"/>), from a guess with or without slopes, to a residual or else to
    /// rounding. It adds to the evaluations and not to the iterations. After false, the point is the best one found.
    /// </summary>
    public bool SolveOnFixedSet(AuxiliaryProblem problem, Span<double> point, double tolerance) => throw new NotImplementedException();

    public static void RequireLength(int length, int expected, string name) => throw new NotImplementedException();

    public void Begin(IQepProblem problem, Evaluator evaluator, SolveOptions options, bool canKeepHistory) => throw new NotImplementedException();

    public SolveSummary Solve() => throw new NotImplementedException();

    public SolveSummary SolveFrom(ReadOnlySpan<double> start, string name) => throw new NotImplementedException();
}
