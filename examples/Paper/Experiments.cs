using QepDsl;
using static System.FormattableString;

namespace PaperExamples;

/// <summary>Every run of the paper's three tables, with right answers that were computed independently of this library.</summary>
internal static class Experiments
{
    private static readonly Vec FirstStart = [0.1, 0.2, 0.3, 0, -0.1], SecondStart = [-2, 0.6, -1.3, 0.5, -1];

    public static IReadOnlyList<Experiment> All { get; } = [One(), Two(), Contractive(), Three(), Four(asPrinted: true), Four(asPrinted: false)];

    private static Experiment One() => new(
        "Example 1, by Algorithm 3",
        [new("from (1, 0), γ = 1/k", new Example1(), new() { Start = [1, 0], Method = new Algorithm3() }, [0, 1], y => [0, Math.Clamp(y[1], 2, 4)])],
        "Any y = (0, t) with 2 ≤ t ≤ 4 is right. The paper gives no start.",
        "This f is not monotone, so the theorem for Algorithm 3 does not cover the example.");

    private static Experiment Two()
    {
        Vec y = [0.0965529281, -0.2685540930, -0.2658286218, 0.0744675714, 0.1092500510];
        var method = new Algorithm2 { Mu = 0.1676, L = 8.51 };
        Trial Row(Vec start, double epsilon) => new(
            Invariant($"from {start}, ε = {epsilon:0e+0}"),
            new Example2(),
            new() { Start = start, Tolerance = epsilon, Method = method },
            Algebra.Max(y, 0),
            _ => y);

        return new(
            "Example 2, by Algorithm 2 with the paper's μ and L, until the residual is within ε",
            [
                Row(FirstStart, 1e-1), Row(FirstStart, 1e-2), Row(FirstStart, 1e-4),
                Row(SecondStart, 1e-3), Row(SecondStart, 1e-5), Row(SecondStart, 1e-6),
            ],
            "The paper's μ = 0.1676 is wrong: F is not monotone on K(C). ⟨F(u) − F(v), u − v⟩ = −0.352 at u = −e₁, v = −1.4e₁.",
            "Its theorem needs α < μ/L = 0.0197, but α = 1. The method converges all the same.",
            "Its text gives x and y to six decimals, of which the last is off by up to 2.");
    }

    private static Experiment Contractive()
    {
        Vec y = [0.1306726340, -0.2964060167, -0.3106525339, 0.1145145062, 0.1551056587];
        SolveOptions options = new() { Start = FirstStart, Method = new Algorithm2() };
        return new(
            "A case that meets the hypotheses of Algorithm 2, which finds its own constants",
            [new($"from {FirstStart}", new ContractiveCase(), options, Algebra.Max(y, 0), _ => y)],
            "This one is not in the paper.");
    }

    private static Experiment Three()
    {
        static Trial Row(int n, double start, string rule, Func<int, double> gamma) =>
            Uniform(new Example3(n), n, start, rule, gamma, rightX: 0, rightY: 1);

        return new(
            "Example 3, by Algorithm 3",
            [
                Row(10, 2, "1/k", k => 1.0 / k),
                Row(100, 0.5, "1/(2k)", k => 0.5 / k),
                Row(1000, 1.5, "exp(−k)", k => Math.Exp(-k)),
                Row(5000, -1, "1/k²", k => 1.0 / k / k),
                Row(10_000, -5, "1 + 1/log(n + 1)", _ => 1 + 1 / Math.Log(10_001)),
            ]);
    }

    private static Experiment Four(bool asPrinted)
    {
        Trial Row(int n, double start, int divisor, double withSquares, double inPaper)
        {
            double right = asPrinted ? 0.5 / n : withSquares;
            string cause = asPrinted ? "which belongs to the problem with Σyᵢ²" : "from a run that had not converged";
            string rule = divisor == 1 ? "1/k" : $"1/({divisor}k)";
            return Uniform(new Example4(n, asPrinted), n, start, rule, k => 1.0 / divisor / k, rightX: 1, right) with
            {
                Correction = Math.Abs(right - inPaper) < 1e-4 ? null : Invariant($"The paper's table has yᵢ = {inPaper}, {cause}."),
            };
        }

        return new(
            asPrinted ? "Example 4 as printed, by Algorithm 3" : "Example 4 with Σyᵢ² for (Σyᵢ)², as in the paper's table",
            [
                Row(1, 2, 1, withSquares: 0.5, inPaper: 0.5),
                Row(2, 0.5, 2, withSquares: 0.3675201399, inPaper: 0.3675),
                Row(5, 1, 3, withSquares: 0.1951977094, inPaper: 0.1952),
                Row(10, 2, 4, withSquares: 0.1078973146, inPaper: 0.1079),
                Row(100, 0.5, 5, withSquares: 0.0118126421, inPaper: 0.0132),
            ]);
    }

    /// <summary>A run of Algorithm 3 whose start and answer have all entries alike.</summary>
    private static Trial Uniform(IQepProblem problem, int n, double start, string rule, Func<int, double> gamma, double rightX, double rightY) => new(
        Invariant($"n = {n}, from yᵢ = {start}, γ = {rule}"),
        problem,
        new() { Start = Vec.From(n, _ => start), Method = new Algorithm3 { Gamma = gamma } },
        Vec.From(n, _ => rightX),
        _ => Vec.From(n, _ => rightY));
}
