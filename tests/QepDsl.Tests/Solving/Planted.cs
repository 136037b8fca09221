using MathNet.Numerics.LinearAlgebra;

namespace QepDsl.Tests.Solving;

public enum PlantedShape
{
    Box,
    Ball,
    Polyhedron,
}

/// <summary>
/// A random monotone problem built around a chosen ȳ outside C = [−1, 1]ⁿ: some of K's constraints are made to bind there,
/// and F(ȳ) is made to balance them.
/// </summary>
internal sealed class Planted
{
    private readonly PlantedShape shape;
    private readonly List<(Vec Normal, double Limit)> rows = [];
    private readonly Vec lower, upper, centre;

    public Planted(int seed, PlantedShape shape, bool isMoving, bool isStronglyMonotone)
    {
        Random random = new(seed);
        int n = random.Next(2, 9);
        this.shape = shape;
        Drift = isMoving ? 0.2 * random.NextDouble() - 0.1 : 0;
        Y = [1.5, .. Reference.Uniform(random, n - 1, -2, 2)];
        Vec relative = Y - Drift * Clamp(Y), force = Vec.From(n, _ => 0);

        int[] sides = [.. Y.Select(_ => random.Next(-1, 2))];
        lower = Vec.From(n, i => relative[i] - (sides[i] < 0 ? 0 : 0.1 + random.NextDouble()));
        upper = Vec.From(n, i => relative[i] + (sides[i] > 0 ? 0 : 0.1 + random.NextDouble()));
        if (shape == PlantedShape.Box) force = Vec.From(n, i => sides[i] * random.NextDouble());

        Vec outward = Reference.Uniform(random, n, -1, 1);
        centre = relative - outward / Norm(outward);
        if (shape == PlantedShape.Ball) force = 2 * random.NextDouble() * outward;

        for (int row = 0; row < n + 2; row++)
        {
            Vec normal = Reference.Uniform(random, n, -1, 1);
            bool binds = row < n / 2;
            rows.Add((normal, Dot(normal, relative) + (binds ? 0 : 0.1 + random.NextDouble())));
            if (binds && shape == PlantedShape.Polyhedron) force += random.NextDouble() * normal;
        }

        Matrix<double> Draw(int height) => Matrix<double>.Build.Dense(height, n, (_, _) => 2 * random.NextDouble() - 1);
        Matrix<double> twist = Draw(n), factor = Draw(isStronglyMonotone ? n : 1);
        M = twist - twist.Transpose() + factor.TransposeThisAndMultiply(factor) + Matrix<double>.Build.DenseDiagonal(n, isStronglyMonotone ? 1 : 0);
        Q = -force - M * Y;
        Start = Reference.Uniform(random, n, -5, 5);
    }

    public Vec Y { get; }

    public Vec Start { get; }

    private double Drift { get; }

    private Mat M { get; }

    private Vec Q { get; }

    public IQepProblem Scaled(double scale, double setScale) => shape switch
    {
        PlantedShape.Box => new OnBox(M, Q, scale, setScale, Drift, lower, upper),
        PlantedShape.Ball => new OnBall(M, Q, scale, setScale, Drift, centre),
        _ => new OnPolyhedron(M, Q, scale, setScale, Drift,
            Matrix<double>.Build.DenseOfRows(rows.Select(row => row.Normal)), [.. rows.Select(row => row.Limit)]),
    };

    /// <summary>The residual of the problem before scaling.</summary>
    public double Residual(Vec y)
    {
        Vec shift = Drift * Clamp(y), target = y - (M * y + Q) - shift;
        return Norm(y - shift - shape switch
        {
            PlantedShape.Box => Min(Max(target, lower), upper),
            PlantedShape.Ball => Reference.ProjectOntoBall(target, centre, 1),
            _ => Reference.ProjectOntoPolyhedron(target, rows),
        });
    }

    public static Vec Clamp(Vec y) => Min(Max(y, -1), 1);
}

[QepProblem]
internal sealed partial class OnBox(Mat m, Vec q, double scale, double setScale, double drift, Vec lower, Vec upper)
{
    [Dimension] private int N => q.Length;
    [FeasibleSet] private bool C(Vec x) => setScale * x >= -setScale && setScale * x <= setScale;
    [ConstraintMap] private bool K(Vec x, Vec y) => setScale * (y - drift * x - lower) >= 0 && setScale * (y - drift * x - upper) <= 0;
    [Operator] private Vec F(Vec y) => scale * (m * y + q);
}

[QepProblem]
internal sealed partial class OnBall(Mat m, Vec q, double scale, double setScale, double drift, Vec centre)
{
    [Dimension] private int N => q.Length;
    [FeasibleSet] private bool C(Vec x) => Abs(x) <= 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => setScale * SumOfSquares(y - drift * x - centre) <= setScale;
    [Bifunction] private double F(Vec x, Vec y) => scale * Dot(m * x + q, y - x);
}

[QepProblem]
internal sealed partial class OnPolyhedron(Mat m, Vec q, double scale, double setScale, double drift, Mat normals, Vec limits)
{
    [Dimension] private int N => q.Length;
    [FeasibleSet] private bool C(Vec x) => Abs(x) <= 1;
    [ConstraintMap] private bool K(Vec x, Vec y) => setScale * (normals * (y - drift * x)) <= setScale * limits;
    [Operator] private Vec F(Vec y) => scale * (m * y + q);
}
