using QepDsl;
using QepDsl.Reports;
using static System.FormattableString;

namespace ElectricityMarket.Output;

/// <summary>The report: the market's result, each producer's two bids, and then the solve behind them.</summary>
internal static class MarketReport
{
    private const int MostDrawn = 100, CurveSegments = 48;

    public static Report Of(string file, Outcome outcome, IReadOnlyList<SweepPoint> sweep)
    {
        Report report = new($"Electricity market: {file}");
        if (outcome.Solution.Status == SolveStatus.Solved)
        {
            AddResult(report, outcome);
            AddBids(report, outcome);
            if (sweep.Count > 0) report.AddHeading("Price and demand").Add(PriceCurve(sweep));
        }

        return report.AddHeading("The game").Add(outcome.Solution);
    }

    private static void AddResult(Report report, Outcome outcome)
    {
        string variant = outcome.Market.Alpha is { } alpha ? Invariant($", with c = {alpha}·p0") : "";
        report.AddHeading("Result").AddText(Invariant($"The price is {outcome.Price:G7} for a demand of {outcome.Market.Demand}{variant}. ")
            + "Each producer's quadratic bid is A·q² + b·q + c, and p0, p1, … are the step prices to submit.");
        if (outcome.CapacityWarning is { } warning) report.AddText($"Warning. {warning}");
        if (TwoProducerCondition.Of(outcome.Market) is { } condition) report.AddText(condition.ToString());
        report.AddTable(BidTable.Header(outcome), BidTable.Rows(outcome));
    }

    private static void AddBids(Report report, Outcome outcome)
    {
        int count = outcome.Bids.Count;
        report.AddHeading("Bids").AddText(
            "The step bid is the revenue curve that the exchange accepts and that lies nearest, in the L² norm, to the quadratic bid."
            + (count > MostDrawn ? Invariant($" Of the {count} producers, the {MostDrawn} with the greatest dispatch are drawn.") : ""));
        foreach (int i in Enumerable.Range(0, count).OrderByDescending(i => outcome.Bids[i].Dispatch).Take(MostDrawn).Order())
            report.Add(BidCurves(outcome, i));
    }

    private static Figure BidCurves(Outcome outcome, int i)
    {
        (Market market, Solution solution, Bid bid) = (outcome.Market, outcome.Solution, outcome.Bids[i]);
        Vec quantities = Vec.From(CurveSegments + 1, k => bid.Producer.Capacity * k / CurveSegments);
        Vec corners = Vec.From(market.Steps + 1, step => step * market.StepWidth(i));
        Vec revenues = Vec.From(corners.Length, k => k == 0 ? market.StepBid(solution.X, i, 0, 0) : market.StepBid(solution.X, i, k - 1, 1));
        return Figure.Lines(
            bid.Producer.Name, "quantity q", "revenue",
            ("quadratic bid", quantities, Vec.From(quantities.Length, k => market.QuadraticBid(solution.Y, i, quantities[k]))),
            ("step bid", corners, revenues),
            ("dispatch", [bid.Dispatch], [market.QuadraticBid(solution.Y, i, bid.Dispatch)]));
    }

    private static Figure PriceCurve(IReadOnlyList<SweepPoint> sweep) => Figure.Lines(
        "Price against demand", "demand", "price",
        ("price", [.. sweep.Select(point => point.Demand)], [.. sweep.Select(point => point.Price ?? double.NaN)]));
}
