namespace QepDsl.Generators.Tests.Harness;

/// <summary>Whole problems of each kind, as members of P(int n).</summary>
public static class Declarations
{
    public static readonly Dictionary<string, string> ByName = new()
    {
        ["ShiftingBox"] = """
            [FeasibleSet] bool C(Vec x) => x >= -2 && x <= 0;
            [ConstraintMap] bool K(Vec x, Vec y) => y >= x - 2 && y <= (4 * x + 11) / 3;
            [Bifunction] double F(Vec x, Vec y) => SumOfSquares(y) - SumOfSquares(x) - 2 * Sum(y - x);
            """,
        ["MovingBall"] = """
            readonly Mat m = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseIdentity(n);
            readonly Vec p = Vec.From(n, i => i - 1);
            [ConstraintMap] bool K(Vec x, Vec y) => Norm(y + 0.01 * x) <= 0.5;
            [Operator] Vec F(Vec y) => (Math.Exp(-SumOfSquares(y)) + 0.1) * (m * y + p);
            """,
        ["Cournot"] = """
            readonly Vec unitCost = Vec.From(n, i => 10 + i);
            public double Quota { get; set; } = 75;
            [ConstraintMap] bool K(Vec x, Vec y) => y >= 0 && Sum(y) <= Quota;
            [Payoff] double Profit(int firm, Vec q) => (100 - Sum(q) - unitCost[firm]) * q[firm];
            """,
        ["Stencil"] = """
            readonly double[] load = Vec.From(n, i => Math.Sin(i)).ToArray();
            [Operator] Vec F(Vec y) => Vec.From(N, i => 3 * y[i] + Math.Pow(y[i], 3) + (i < N - 1 ? y[i + 1] : 0) - (i > 0 ? y[i - 1] : 0) - load[i]);
            """,
        ["Lasso"] = """
            readonly Vec target = Vec.From(n, i => Math.Cos(i));
            double Loss(Vec y)
            {
                double total = 0;
                for (int i = 0; i < n; i++) total += 0.5 * Math.Pow(y[i] - target[i], 2) + 0.6 * Math.Abs(y[i]);
                return total;
            }
            [Bifunction] double F(Vec x, Vec y) => Loss(y) - Loss(x);
            """,
    };

    public static TheoryData<string> Names => [.. ByName.Keys];
}
