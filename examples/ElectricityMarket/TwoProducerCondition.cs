namespace ElectricityMarket;

/// <summary>Whether the paper's sufficient condition for Algorithm 3 to converge on two producers holds, and why.</summary>
internal sealed record TwoProducerCondition(bool Holds, string Reason)
{
    /// <summary>The verdict, or null if there are more than two producers.</summary>
    public static TwoProducerCondition? Of(Market market)
    {
        if (market.Producers is not [Producer first, Producer second]) return null;

        // The proof takes the highest bids as a point that lies in every K(x) and solves the game on their union.
        if (market.Alpha is not null) return new(false, "it is stated for bounds on c, not for c = alpha * p0");
        if (market.Producers.FirstOrDefault(p => p.Constant.Max < p.StepPrices[0].Max) is { } capped)
            return new(false, $"c_max is below p0_max for {capped.Name}, so no bid is allowed at every step price");
        if (Falls(first, second, market.Demand)) return Falling(first);
        if (Falls(second, first, market.Demand)) return Falling(second);

        bool arePositive = market.Producers.All(p => p.CostLinear > 0 && p.Slope.Max > 0 && p.Constant.Max > 0);
        bool areApart = 2 * first.Slope.Max <= second.Slope.Max || 2 * second.Slope.Max <= first.Slope.Max;
        const string Rising = "neither payoff falls in its own b at the upper bounds";
        const string Enough = $"but {Rising}, which is all that its proof needs";
        return !arePositive ? new(false, $"it asks for positive cost_linear, b_max and c_max; {Enough}")
            : !areApart ? new(false, $"it asks for one b_max to be at least twice the other; {Enough}")
            : new(true, $"one b_max is at least twice the other, and {Rising}");
    }

    public override string ToString() => $"The paper's condition for convergence {(Holds ? "holds" : "does not hold")}: {Reason}.";

    private static TwoProducerCondition Falling(Producer producer) =>
        new(false, $"the payoff of {producer.Name} falls in its own b at the upper bounds");

    // The paper's inequality 2·A₂ + B₁ + b̄₂ − 2·b̄₁ ≥ 0, for any demand. Its first instance meets it with equality.
    private static bool Falls(Producer own, Producer rival, double demand)
    {
        double[] terms = [2 * rival.CostQuadratic * demand, own.CostLinear, rival.Slope.Max, -2 * own.Slope.Max];
        return terms.Sum() < -1e-14 * terms.Sum(Math.Abs);
    }
}
