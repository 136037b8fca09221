namespace QepDsl.Generators.Model;

/// <summary>A function of real numbers, with all that the generator knows of it. To add one, add a row to <see cref="All"/>.</summary>
/// <param name="Name">Its name on <see cref="Math"/> and <see cref="double"/>.</param>
/// <param name="Evaluate">Its value, for constants.</param>
/// <param name="Partial">Its derivative at a call, in the argument of the given position.</param>
/// <param name="HasLanes">Whether the runtime has a SIMD form.</param>
/// <param name="Arity">Its number of arguments.</param>
internal sealed record MathFunction(
    string Name, Func<double[], double> Evaluate, Func<Node, int, Node> Partial, bool HasLanes = false, int Arity = 1)
{
    /// <summary>1/t for t ≥ 0 and NaN below, so that the derivative of a logarithm is undefined where the logarithm is.</summary>
    public const string LogSlope = "LogSlope";

    private static readonly Dictionary<string, MathFunction> All = new MathFunction[]
    {
        new("Exp", t => Math.Exp(t[0]), (call, _) => call, HasLanes: true),
        new("Log", t => Math.Log(t[0]), (call, _) => Of(LogSlope, call), HasLanes: true),
        new(LogSlope, t => t[0] < 0 ? double.NaN : 1 / t[0], (call, _) => -(call * call), HasLanes: true),
        new("Sin", t => Math.Sin(t[0]), (call, _) => Of("Cos", call), HasLanes: true),
        new("Cos", t => Math.Cos(t[0]), (call, _) => -Of("Sin", call), HasLanes: true),
        new("Tan", t => Math.Tan(t[0]), (call, _) => (call * call) + 1),
        new("Sinh", t => Math.Sinh(t[0]), (call, _) => Of("Cosh", call)),
        new("Cosh", t => Math.Cosh(t[0]), (call, _) => Of("Sinh", call)),
        new("Tanh", t => Math.Tanh(t[0]), (call, _) => -(call * call) + 1),
        new("Asin", t => Math.Asin(t[0]), (call, _) => Power(-Square(call) + 1, -0.5)),
        new("Acos", t => Math.Acos(t[0]), (call, _) => -Power(-Square(call) + 1, -0.5)),
        new("Atan", t => Math.Atan(t[0]), (call, _) => Power(Square(call) + 1, -1)),
        new(
            "Asinh",
            t => Math.Sign(t[0]) * LogOnePlus(Math.Abs(t[0]) + (t[0] * t[0] / (1 + Math.Sqrt(1 + (t[0] * t[0]))))),
            (call, _) => Power(Square(call) + 1, -0.5)),
        new("Acosh", t => Math.Log(t[0] + Math.Sqrt((t[0] - 1) * (t[0] + 1))), (call, _) => Power(Square(call) - 1, -0.5)),
        new("Atanh", t => 0.5 * LogOnePlus(2 * t[0] / (1 - t[0])), (call, _) => Of(LogSlope, call.Graph, -Square(call) + 1)),
        new("Cbrt", t => t[0] < 0 ? -Math.Pow(-t[0], 1.0 / 3) : Math.Pow(t[0], 1.0 / 3), (call, _) => Power(3 * (call * call), -1)),
        new(
            "Atan2",
            t => Math.Atan2(t[0], t[1]),
            (call, k) => (k == 0 ? call[1] : -call[0]) / (Square(call) + (call[1] * call[1])),
            Arity: 2),
        new("Floor", t => Math.Floor(t[0]), Flat),
        new("Ceiling", t => Math.Ceiling(t[0]), Flat),
        new("Round", t => Math.Round(t[0]), Flat),
        new("Truncate", t => Math.Truncate(t[0]), Flat),
    }.ToDictionary(function => function.Name);

    public static MathFunction? Find(string name) => All.TryGetValue(name, out MathFunction? function) ? function : null;

    public override int GetHashCode() => Name.GetHashCode();

    public override string ToString() => Name;

    private static Node Of(string name, Node call) => Of(name, call.Graph, call[0]);

    private static Node Of(string name, Graph graph, Node argument) => graph.Function(All[name], argument);

    private static Node Square(Node call) => call[0] * call[0];

    private static Node Power(Node value, double exponent) => value.Graph.Power(value, exponent);

    private static Node Flat(Node call, int position) => call.Graph.Zero;

    // Divides out the rounding of 1 + t.
    private static double LogOnePlus(double t) => 1 + t == 1 ? t : Math.Log(1 + t) * (t / (1 + t - 1));
}
