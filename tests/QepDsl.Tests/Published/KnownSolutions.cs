using QepDsl.Tests.Solving;

namespace QepDsl.Tests.Published;

/// <summary>The published problems' solutions, as points, as sets, or by conditions written out by hand.</summary>
internal static class KnownSolutions
{
    public static readonly Vec[] OfDutang = [[2, -2], [-2, 3], [0, 1], [1, 0]];

    public static readonly Vec[] OfKojimaShindo = [[1, 0, 3, 0], [Math.Sqrt(6) / 2, 0, 0, 0.5]];

    public static readonly Vec[] OfPrivateCoupling =
    [
        [-0.380462877982, -0.122671110756, -0.993220774156, 0.390343855071, 1.16384056338, 0.0503954461921, 0.0175791512202],
        [-0.803902780443, -0.306209514277, -2.35406263618, 0.970140179073, 3.12279297466, 0.0751194845953, -0.128105595697],
        [-0.90177968559, -4.40172767962, -2.17911081282, -2.00338635839, -2.45412844416, -0.0315805781997, 2.92249585999],
        [1.96303740541, -1.39436742774, 5.18884313632, -3.1328766545, -10, -0.0397880398918, 1.63924840667],
        [0.626889466226, 10, 9.37311053377, 1.86885923477, 10, 0.335340891198, -10],
    ];

    public static readonly Vec OfQuocMuuNguyen = [-0.725388601036, 0.80310880829, 0.72, -13.0 / 15, 0.2];

    public static readonly Vec OfBox1 = [-0.133555555556, -0.317634097053, -0.416311655491, -0.909657924773, -0.542456934236];

    public static readonly Vec OfMovSet1 = [-0.192259642199, -0.257072342335, -0.32982900369, -0.508990099977, -0.382591032116];

    public static readonly Vec OfRiverBasin = [21.1447960154, 16.027853447, 2.72596270088];

    public static readonly Vec OfFukushima = [0.916763984646, 0.484980246407, 0.330306576516];

    public static readonly Vec OfSwitching = Vec.From(10, i => i == 0 ? 0.3 : 0.0694364155813);

    public static readonly Vec OfMaxQuad =
    [
        -0.126256580775, -0.034378302562, -0.00685719832698, 0.0263606582463, 0.0672949226897,
        -0.278399500752, 0.0742186645447, 0.138524047837, 0.0840312231253, 0.0385803097727,
    ];

    public static readonly Vec OfNashCournot =
    [
        7.44154669706, 4.09781044735, 2.59064374744, 0.935385768072, 17.948952342,
        4.09781044735, 1.30472575768, 5.59008254356, 3.22217945382, 1.67709431684,
    ];

    private static readonly Vec ScarfPrices =
    [
        0.18784081374704, 0.110601654269865, 0.100171324353923, 0.0432150435748477, 0.116522831785575,
        0.0784303473596935, 0.117660963450709, 0.103323234758212, 0.0995638525466202, 0.042669934153515,
    ];

    public static double OffSegment(Vec y, Vec from, Vec to) =>
        Norm(y - from - Math.Clamp(Dot(y - from, to - from) / SumOfSquares(to - from), 0, 1) * (to - from));

    public static double OffRiverPolygon(Vec y) => Max([-Min(y), Math.Abs(Dot([3.25, 1.25, 4.125], y) - 100), Dot([0.01, 0.12, 0.01], y) - 2.88]);

    /// <summary>Every plant runs at capacity and each firm's sales are known; the split between its plants is free.</summary>
    public static double OffNetworkSales(Vec y)
    {
        Vec sales = [70.4062064156, 39.6094839609, 39.9843096234];
        return Max(2, firm => Max([-Min(y), Norm(Plant(y, 2 * firm) + Plant(y, 2 * firm + 1) - sales), Math.Abs(Sum(Plant(y, 2 * firm)) - 100)]));
    }

    /// <summary>How far a projected gradient step moves either firm, with its rival's sales fixed.</summary>
    public static double NetworkResidual(Vec y) => Max(2, firm =>
    {
        Vec intercept = [40, 35, 32], depth = [500, 400, 600], slope = intercept / depth, own = y[(6 * firm)..(6 * firm + 6)];
        Vec alone = intercept - slope * (Plant(y, 2 - 2 * firm) + Plant(y, 3 - 2 * firm));
        Vec marginal = 15 - alone + 2 * slope * (own[..3] + own[3..]);
        List<(Vec Normal, double Limit)> rows = [([1, 1, 1, 0, 0, 0], 100), ([0, 0, 0, 1, 1, 1], 50)];
        for (int i = 0; i < 6; i++) rows.Add((Vec.From(6, k => k == i ? -1 : 0), 0));
        foreach ((int i, int j) in new[] { (0, 1), (1, 0), (0, 2), (2, 0), (1, 2), (2, 1) })
            rows.Add((Vec.From(6, k => k % 3 == i ? -slope[i] : k % 3 == j ? slope[j] : 0), 1 - alone[i] + alone[j]));
        return Norm(own - Reference.ProjectOntoPolyhedron(own - Vec.From(6, k => marginal[k % 3]), rows));
    });

    public static double OutZ44Residual(Vec y)
    {
        Vec ay = Vec.From(4, i => 2 * y[i] - (i > 0 ? y[i - 1] : 0) - (i < 3 ? y[i + 1] : 0));
        return Norm(Min(ay + 1, y + 2 + 1.5 * ay - 0.25 * Pow(ay + 1, 2)));
    }

    /// <summary>The distance from the known prices and the bundles that the consumers' demand functions give at them.</summary>
    public static double OffScarf(Vec y) => Norm(y - Vec.From(60, k => k < 10 ? ScarfPrices[k] : Demand(k / 10 - 1, k % 10)));

    private static double Demand(int i, int good)
    {
        double s = Scarf.Elasticity[i], income = Sum(10, j => ScarfPrices[j] * Scarf.Endowment[i, j]);
        return Scarf.Weight[i, good] * Math.Pow(ScarfPrices[good], -s) * income / Sum(10, j => Scarf.Weight[i, j] * Math.Pow(ScarfPrices[j], 1 - s));
    }

    private static Vec Plant(Vec y, int plant) => y[(3 * plant)..(3 * plant + 3)];
}
