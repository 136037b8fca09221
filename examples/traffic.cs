// Braess's paradox as a Wardrop equilibrium: a new road slows every driver. Run it with: dotnet run examples/traffic.cs
#:property DeclaresProblems=true
#:property Optimize=true

using QepDsl;
using static System.FormattableString;
using static QepDsl.Algebra;

string[] routes = ["north", "south", "bridge"];
foreach (bool isOpen in new[] { false, true })
{
    var network = new Braess(drivers: 6, isOpen);
    Solution solution = network.Solve();
    Vec minutes = network.RouteMinutes(solution.Y);

    Console.WriteLine($"Bridge {(isOpen ? "open" : "closed")}: {solution.Status}");
    for (int route = 0; route < (isOpen ? 3 : 2); route++)
        Console.WriteLine(Invariant($"  {routes[route],-6} {solution.Y[route]:F3} drivers, {minutes[route]:F3} minutes"));
}

[QepProblem]
public partial class Braess(double drivers, bool isBridgeOpen)
{
    // A row for each route, with a one for each of the five roads that it takes.
    static readonly Mat Roads = new(new double[,] { { 1, 1, 0, 0, 0 }, { 0, 0, 1, 1, 0 }, { 1, 0, 0, 1, 1 } });
    static readonly Vec FreeMinutes = [0, 50, 50, 0, 10];
    static readonly Vec MinutesPerDriver = [10, 1, 1, 10, 1];

    [Dimension]
    int Routes => Roads.RowCount;

    [ConstraintMap]
    bool Flows(Vec x, Vec flow) => flow >= 0 && Sum(flow) == drivers && flow[2] <= (isBridgeOpen ? drivers : 0);

    [Operator]
    public Vec RouteMinutes(Vec flow) => Roads * (FreeMinutes + MinutesPerDriver * (Roads.Transpose() * flow));
}
