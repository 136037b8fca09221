namespace ElectricityMarket;

/// <summary>The closed interval from <paramref name="Min"/> to <paramref name="Max"/>.</summary>
public readonly record struct Bounds(double Min, double Max);

/// <summary>A producer with the cost A·q² + B·q, which bids A·q² + b·q + c for the quantity q.</summary>
/// <param name="Name">Free text.</param>
/// <param name="CostQuadratic">A, which is positive.</param>
/// <param name="CostLinear">B.</param>
/// <param name="Capacity">The greatest q. The price steps split it into equal parts.</param>
/// <param name="Slope">The bounds on b.</param>
/// <param name="Constant">The bounds on c.</param>
/// <param name="StepPrices">The bounds on each step's price, in rising order.</param>
public sealed record Producer(
    string Name, double CostQuadratic, double CostLinear, double Capacity, Bounds Slope, Bounds Constant, IReadOnlyList<Bounds> StepPrices);
