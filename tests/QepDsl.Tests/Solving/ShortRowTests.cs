namespace QepDsl.Tests.Solving;

public partial class ShortRowTests
{
    [Fact]
    public void A_long_chain_of_short_curved_rows_is_projected_onto()
    {
        // The target alternates in sign, so every row binds, and by symmetry so does the answer, with 4a² + 2a² = 6.
        const int N = 400;
        Expect.SolvedAt(Vec.From(N, i => i % 2 == 0 ? 1 : -1), new Ring(N).Solve());
    }

    [QepProblem]
    private sealed partial class Ring(int n)
    {
        [Dimension] int N => n;
        [ConstraintMap] bool K(Vec x, Vec y) => All(n, i => Math.Pow(y[(i + 1) % n] - y[i], 2) + (2 * y[i] * y[i]) <= 5 + (x[i] * x[i]));
        [Operator] Vec F(Vec y) => y - Vec.From(n, i => i % 2 == 0 ? 30 : -30);
    }
}
