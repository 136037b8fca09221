// A problem with no classical solution, and its projected one. Run it with: dotnet run examples/projected.cs
#:property DeclaresProblems=true
#:property Optimize=true

using QepDsl;
using static QepDsl.Algebra;

Solution solution = new OutOfReach().Solve();
Console.WriteLine($"{solution.Status}, and {(solution.IsClassical ? "classical" : "not classical")}");
Console.WriteLine($"  y = {solution.Y} is the equilibrium in K(x)");
Console.WriteLine($"  x = {solution.X} is the point of C nearest to y");

// A classical solution is an x that lies in K(x). Here every K(x) is a disc to the right of the square C, so there is none.
[QepProblem]
public partial class OutOfReach
{
    static readonly Vec Offset = [3, 0.25];
    static readonly Vec Target = [-0.5, 0.5];

    [Dimension]
    const int N = 2;

    [FeasibleSet]
    bool C(Vec x) => x >= 0 && x <= 1;

    [ConstraintMap]
    bool K(Vec x, Vec y) => Norm(y - x / 2 - Offset) <= 1;

    [Bifunction]
    double F(Vec x, Vec y) => SumOfSquares(y - Target) - SumOfSquares(x - Target);
}
