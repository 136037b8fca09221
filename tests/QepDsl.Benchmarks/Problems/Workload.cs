using System.Globalization;
using ElectricityMarket;
using MathNet.Numerics.LinearAlgebra;

namespace QepDsl.Benchmarks.Problems;

/// <summary>A problem with its data and start, made as the baseline makes them.</summary>
internal sealed record Workload(IQepProblem Problem, SolveOptions Options)
{
    public static readonly string[] Compared =
        ["ball-5", "boxes-10000", "chain-10000", "chain-1000000", "cournot-1000", "cournot-100000", "dense-500"];

    public int Dimension => Options.Start!.Length;

    /// <summary>Makes the workload of a name such as "chain-10000".</summary>
    public static Workload Named(string name)
    {
        int n = int.Parse(name[(name.LastIndexOf('-') + 1)..], CultureInfo.InvariantCulture);
        long state = 1;
        Vec Draw(int count, double low, double high) =>
            Vec.From(count, _ => low + ((high - low) * ((state = state * 48271 % 2147483647) / 2147483647.0)));
        Workload From(double start, IQepProblem problem) => new(problem, new() { Start = Vec.From(n, _ => start) });
        return name[..name.LastIndexOf('-')] switch
        {
            "ball" => new(new Ball(), BallStart),
            "ball-of-fixed-size" => new(new BallOfFixedSize(Ball.M, Ball.P), BallStart),
            "ball-of-any-size" => new(new BallOfAnySize(Ball.M, Ball.P), BallStart),
            "boxes" => From(-5, new Boxes(n)),
            "chain" => From(0, new Chain(Draw(n, 1, 10), Draw(n, -10, 10))),
            "indexed-chain" => From(0, new IndexedChain(Draw(n, 1, 10), Draw(n, -10, 10))),
            "cournot" => From(0, new Cournot(Draw(n, 1, 5), Draw(n, 5, 15))),
            "dense" => From(0, new Dense(WithDiagonal(Draw(n * n, -2 / Math.Sqrt(n), 2 / Math.Sqrt(n)), Draw(n, 2, 10)), Draw(n, -10, 10))),
            "market" => new(MarketOf(Draw(n, 0.01, 0.06), Draw(n, 1, 3.5)), new()),
            "membrane" => From(0, new Membrane(Laplacian((int)Math.Sqrt(n)))),
            _ => throw new ArgumentException($"There is no workload called {name}.", nameof(name)),
        };
    }

    private static SolveOptions BallStart => new() { Start = [0.1, 0.2, 0.3, 0, -0.1] };

    /// <summary>Solves it, and refuses to time a solve that fails.</summary>
    public Solution Solve() =>
        Problem.Solve(Options) is var solution && solution.Status == SolveStatus.Solved
            ? solution
            : throw new InvalidOperationException($"{solution}");

    private static Mat WithDiagonal(Vec rows, Vec diagonal) =>
        Matrix<double>.Build.Dense(diagonal.Length, diagonal.Length, (i, j) =>
            rows[(i * diagonal.Length) + j] + (i == j ? diagonal[i] : 0));

    private static Market MarketOf(Vec quadratic, Vec linear)
    {
        Bounds[] steps = [new(0.5, 3), new(3.05, 4.5), new(4.55, 7), new(7.05, 12)];
        return new(
            [.. quadratic.Zip(linear, (a, b) => new Producer("", a, b, 150, new(0, 20), new(0.5, 5), steps))],
            demand: 40 * quadratic.Length);
    }

    private static Mat Laplacian(int side)
    {
        double scale = (side + 1.0) * (side + 1);
        IEnumerable<(int, int, double)> entries =
            from row in Enumerable.Range(0, side)
            from column in Enumerable.Range(0, side)
            from step in new (int Down, int Right)[] { (0, 0), (1, 0), (-1, 0), (0, 1), (0, -1) }
            where (uint)(row + step.Down) < side && (uint)(column + step.Right) < side
            select ((row * side) + column, ((row + step.Down) * side) + column + step.Right, step == (0, 0) ? 4 * scale : -scale);
        return Matrix<double>.Build.SparseOfIndexed(side * side, side * side, entries);
    }
}
