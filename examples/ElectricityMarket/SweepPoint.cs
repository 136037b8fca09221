using QepDsl;

namespace ElectricityMarket;

/// <summary>One demand of a sweep: its price, or null if it was not solved, and how many dispatches lie outside [0, capacity].</summary>
internal sealed record SweepPoint(double Demand, double? Price, int OutsideCapacity)
{
    public static int BatchLength { get; } = 8 * Environment.ProcessorCount;

    public static SweepPoint Of(Market market, BatchResult result)
    {
        if (!result.IsSolved) return new(market.Demand, null, 0);
        Outcome outcome = new(market, result.Solution);
        return new(market.Demand, outcome.Price, outcome.Bids.Count(bid => !bid.IsWithinCapacity));
    }
}
