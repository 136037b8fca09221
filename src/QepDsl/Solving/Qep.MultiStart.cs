using QepDsl.Solving;

namespace QepDsl;

public static partial class Qep
{
    /// <summary>
    /// Solves from many seeded starts, polishes each answer, and returns the distinct solutions in the order found. No number
    /// of starts proves that there are no others, and where solutions form a continuum, most starts give a new one.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="starts">How many starts to try.</param>
    /// <param name="seed">The same seed gives the same solutions.</param>
    /// <param name="options">
    /// The settings of each solve. Its start is tried first, and the others are drawn about it. Its time limit and its token
    /// end the whole search, with the solutions found so far.
    /// </param>
    /// <exception cref="ArgumentException">The data or the start is bad, or <paramref name="starts"/> is not positive.</exception>
    public static IReadOnlyList<Solution> FindSolutions(this IQepProblem problem, int starts = 200, int seed = 0, SolveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(starts);
        return new MultiStart(problem, options ?? SolveOptions.Default).Search(starts, seed);
    }
}
