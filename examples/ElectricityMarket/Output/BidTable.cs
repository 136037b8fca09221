using System.Globalization;

namespace ElectricityMarket.Output;

/// <summary>The producers' results as text, for the terminal and the report.</summary>
internal static class BidTable
{
    public static string[] Header(Outcome outcome) =>
        ["producer", "A", "b", "c", .. Enumerable.Range(0, outcome.Market.Steps).Select(step => $"p{step}"), "dispatch", "profit", ""];

    public static IEnumerable<string[]> Rows(Outcome outcome) => outcome.Bids.Select(bid => (string[])
    [
        bid.Producer.Name, Format(bid.Producer.CostQuadratic), Format(bid.Slope), Format(bid.Constant), .. bid.StepPrices.Select(Format),
        Format(bid.Dispatch), Format(bid.Profit), bid.IsWithinCapacity ? "" : "outside capacity",
    ]);

    /// <summary>Six decimals, unless that would hide a small number's digits.</summary>
    public static string Format(double value) =>
        (value + 0.0).ToString(value == 0 || Math.Abs(value) is >= 1e-3 and < 1e12 ? "F6" : "0.0000e+0", CultureInfo.InvariantCulture);
}
