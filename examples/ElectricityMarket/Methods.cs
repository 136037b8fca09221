using ElectricityMarket.Input;
using QepDsl;

namespace ElectricityMarket;

/// <summary>The methods that <c>--method</c> names.</summary>
internal static class Methods
{
    // A bid's error is about the residual divided by μ, which is small here, so the default would leave the sixth decimal in doubt.
    private const double Tolerance = 1e-10;

    public static IReadOnlyList<string> Names { get; } = ["automatic", "newton", "algorithm2", "algorithm3"];

    public static SolveOptions Options(string name, Market market) => new() { Method = Choose(name, market), Tolerance = Tolerance };

    private static SolveMethod Choose(string name, Market market) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant() switch
    {
        "automatic" or "default" => SolveMethod.Automatic,
        "newton" => SolveMethod.Newton,
        "algorithm2" when market.Alpha is null =>
            throw new InputException("--method algorithm2 needs --alpha: the game is strongly monotone only if c is fixed"),

        // K fixes every c, so the μ and L that the method finds for itself are those of the Jacobian's b block.
        "algorithm2" => new Algorithm2(),
        "algorithm3" => new Algorithm3(),
        _ => throw new InputException($"--method must be one of {string.Join(", ", Names)}, but is \"{name}\""),
    };
}
