namespace QepDsl.Reports.Html;

/// <summary>Writes the hypothesis check, on the data that the solve read, whatever has become of the problem since.</summary>
internal static class HypothesisSection
{
    public static void Write(Page page, Solution solution)
    {
        HypothesisReport check;
        lock (solution.Evaluator) check = Qep.CheckHypotheses(solution.Evaluator);

        page.Subheading("Hypotheses");
        page.Paragraph($"μ = {check.Mu}, L = {check.L}, α = {check.Alpha}.");
        page.Paragraph($"{Standing("Algorithm 2", check.Algorithm2)} {Standing("Algorithm 3", check.Algorithm3)}");
        page.Table(
            ["hypothesis", "evidence", "needed by", "grounds"],
            check.Findings.Select(finding => (string[])[finding.Statement, finding.Verdict, Users(check, finding), finding.Reason]),
            (row, column) => column switch { 1 => row[1], 3 => null, _ => "term" });
        page.Note("The hypotheses are sufficient for convergence, not necessary. The verdict rests on the residual alone.");
    }

    private static string Standing(string name, Theorem theorem) =>
        theorem.IsGuaranteed ? $"{name} is guaranteed to converge." : $"{name} has no guarantee.";

    private static string Users(HypothesisReport check, Finding finding) =>
        (check.Algorithm2.Hypotheses.Contains(finding), check.Algorithm3.Hypotheses.Contains(finding)) switch
        {
            (true, true) => "both",
            (true, false) => "Algorithm 2",
            (false, true) => "Algorithm 3",
            _ => "",
        };
}
