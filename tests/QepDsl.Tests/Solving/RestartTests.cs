namespace QepDsl.Tests.Solving;

public partial class RestartTests
{
    [Theory]
    [InlineData(-3.925264, -1.945581)]
    [InlineData(-25.79745, -43.40464)]
    public void A_start_that_cannot_be_projected_onto_C_is_left_behind(double first, double second) =>
        Expect.SolvedAt([0.1, 0.1], new AboveHyperbola(1).From([first, second]));

    /// <summary>C is convex but its formula is not. F drives y up to x/10, and (1, 1) is the point of C nearest to (0.1, 0.1).</summary>
    [QepProblem]
    private sealed partial class AboveHyperbola(double scale)
    {
        [Dimension] const int N = 2;
        [FeasibleSet] bool C(Vec x) => x >= 0 && scale * x[0] * x[1] >= scale;
        [ConstraintMap] bool K(Vec x, Vec y) => y >= -x && y <= 0.1 * x;
        [Operator] Vec F(Vec y) => y - 5;
    }
}
