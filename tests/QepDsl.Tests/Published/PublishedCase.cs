using static QepDsl.Tests.Published.KnownSolutions;

namespace QepDsl.Tests.Published;

/// <summary>A published problem, its listed starts, and how far a point is from its solutions, found without the solver.</summary>
internal sealed record PublishedCase(string Name, IQepProblem Problem, Vec[] Starts, Func<Vec, double> Error)
{
    private static readonly Vec[] SwitchingStarts = [[0.4, .. Constant(9, 0.05)], Constant(10, 0.01), Constant(10, 0.1)];
    private static readonly Vec[] NetworkStarts = [Constant(12, 0), [40, 25, 15, 20, 12, 8, 40, 25, 15, 20, 12, 8]];
    private static readonly Vec[] ScarfStarts = [[.. Constant(10, 0.1), .. Scarf.Endowment.Cast<double>()], [.. Constant(10, 0.1), .. Constant(50, 1)]];
    private static readonly Vec[] HarkerStarts = [[0, 0], [10, 10], [10, 0], [0, 10]];

    public static IReadOnlyList<PublishedCase> All { get; } =
    [
        new("Billups", new Billups(), [[0], [3]], Near([1 + Math.Sqrt(1.01)])),
        new("Braess's network", new Braess(), [[6, 0, 0], [0, 0, 6], [0, 0, 0]], Near([2, 2, 2])),
        new("Dutang's four equilibria", new Dutang(), [[4, -4], [-4, 4], [3, 0], [0, 3], [-1, -1], [0, 0]], Near(OfDutang)),
        new("Facchinei-Kanzow A.1", new InternetSwitching(false), SwitchingStarts, Near(OfSwitching)),
        new("Facchinei-Kanzow A.1, variational", new InternetSwitching(true), SwitchingStarts, Near(OfSwitching)),
        new("Facchinei-Kanzow A.3", new PrivateCoupling(), [Constant(7, 0), Constant(7, 1), Constant(7, 10)], Near(OfPrivateCoupling)),
        new("Facchinei-Kanzow A.11", new SharedBudget(false), [[0, 0], [2, -1]], y => OffSegment(y, [0.5, 0.5], [1, 0])),
        new("Facchinei-Kanzow A.11, variational", new SharedBudget(true), [[0, 0], [2, -1]], Near([0.75, 0.25])),
        new("Facchinei-Kanzow A.13", new RiverBasin(false), [Constant(3, 0), Constant(3, 10)], OffRiverPolygon),
        new("Facchinei-Kanzow A.13, variational", new RiverBasin(true), [Constant(3, 0), Constant(3, 10)], Near(OfRiverBasin)),
        new("Facchinei-Kanzow A.18", new ElectricityNetwork(false), NetworkStarts, NetworkResidual),
        new("Facchinei-Kanzow A.18, variational", new ElectricityNetwork(true), NetworkStarts, OffNetworkSales),
        new("Fukushima's ellipsoids", new Fukushima(), [Constant(3, 0), Constant(3, 0.6)], Near(OfFukushima)),
        new("Mathiesen's economy", new Mathiesen(), [Constant(7, 1), [1, 1, 1, 0, 0, 1, 0]], Near([3, 2, 0, 3, 6, 1, 5])),
        new("MAXQUAD", new MaxQuad(), [Constant(10, 1), Constant(10, 0)], Near(OfMaxQuad)),
        new(
            "MCPLIB kojshin",
            new KojimaShindo(),
            [Constant(4, 0), Constant(4, 1), Constant(4, 100), [1, 0, 1, 0], [1, 0, 0, 0], [0, 1, 1, 0], [0, 1, 0, 1], [1.25, 0, 0, 0.5]],
            Near(OfKojimaShindo)),
        new(
            "MCPLIB nash",
            new NashCournot(),
            [Constant(10, 1), Constant(10, 10), [1, 1.2, 1.4, 1.6, 1.8, 2.1, 2.3, 2.5, 2.7, 2.9], [7, 4, 3, 1, 18, 4, 1, 6, 3, 2]],
            Near(OfNashCournot)),
        new("Quoc-Muu-Nguyen", new QuocMuuNguyen(), [[1, 3, 1, 1, 2], Constant(5, 0), Constant(5, 5)], Near(OfQuocMuuNguyen)),
        new("QVILIB Box1", new Box1(), [Constant(5, 0), Constant(5, 10)], Near(OfBox1)),
        new("QVILIB MovSet1", new MovSet1(), [Constant(5, 0), Constant(5, 10)], Near(OfMovSet1)),
        new("QVILIB OutZ40", new OutZ40(false), HarkerStarts, y => Math.Min(Near([5, 9])(y), OffSegment(y, [9, 6], [11, 4]))),
        new("QVILIB OutZ40, variational", new OutZ40(true), HarkerStarts, Near([5, 9])),
        new("QVILIB OutZ44", new OutZ44(), [Constant(4, 0), Constant(4, -1)], OutZ44Residual),
        new("Scarf's exchange economy", new Scarf(), ScarfStarts, OffScarf),
        new("Siconos test_vi_3D", new SiconosBox(), [Constant(3, 0), Constant(3, 1)], y => OffSegment(y, [-1, -1, 1], [1, -1, 1])),
    ];

    public static PublishedCase Named(string name) => All.Single(published => published.Name == name);

    private static Vec Constant(int length, double value) => Vec.From(length, _ => value);

    private static Func<Vec, double> Near(Vec solution) => y => Norm(y - solution);

    private static Func<Vec, double> Near(IReadOnlyList<Vec> solutions) => y => solutions.Min(solution => Norm(y - solution));
}
