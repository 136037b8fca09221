using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using QepDsl.CodeFixes;
using QepDsl.Generators.Tests.Diagnostics;

namespace QepDsl.Generators.Tests.CodeFixes;

/// <summary>Each fix gives the expected source, which then builds with no diagnostic.</summary>
public class CodeFixTests
{
    private const string Body = "{ [Dimension] int N => 1; [Operator] Vec F(Vec y) => y; }";

    [Theory]
    [InlineData($"[QepProblem]\ninternal sealed class P {Body}", $"[QepProblem]\ninternal sealed partial class P {Body}")]
    [InlineData(
        $"// Outer.\nrecord struct A {{ partial class B {{\n    [QepProblem]\n    class P {Body} }} }}",
        $"// Outer.\npartial record struct A {{ partial class B {{\n    [QepProblem]\n    partial class P {Body} }} }}")]
    public async Task Partial(string before, string after) => Assert.Equal(Generated.Usings + after, await Fix(new AddPartialFix(), Generated.Usings + before));

    [Theory]
    [InlineData("x > 0", "x >= 0")]
    [InlineData("x >= 0 && Sum(x)  /* budget */ < 1", "x >= 0 && Sum(x)  /* budget */ <= 1")]
    [InlineData("!(x[0] <= 1) && x <= 2", "x[0] >= 1 && x <= 2")]
    public async Task Strict_inequality(string before, string after)
    {
        static string Source(string set) => Generated.Problem($"[FeasibleSet] bool C(Vec x) => {set}; [Operator] Vec F(Vec y) => y;");
        Assert.Equal(Source(after), await Fix(new NonStrictInequalityFix(), Source(before)));
    }

    [Theory]
    [InlineData("1 / 2 * y", "1.0 / 2 * y")]
    [InlineData("y + Math.Exp(-1 / 3)", "y + Math.Exp(-1.0 / 3)")]
    [InlineData("Three / 2 * y", "(double)Three / 2 * y")]
    [InlineData("3 * Three / 2 * y", "(double)(3 * Three) / 2 * y")]
    public async Task Integer_division(string before, string after)
    {
        static string Source(string formula) => Generated.Problem($"const int Three = 3; [Operator] Vec F(Vec y) => {formula};");
        Assert.Equal(Source(after), await Fix(new RealDivisionFix(), Source(before)));
    }

    [Theory]
    [InlineData("[Operator] Vec F(Vec y) => y;", 0, "[Dimension] int N =>")]
    [InlineData("[Dimension] int N => 1;", 0, "[Operator] Vec F(Vec y) =>")]
    [InlineData("[Dimension] int F => 1;", 1, "[Bifunction] double F2(Vec x, Vec y) =>")]
    [InlineData("[Dimension] int N => 1;", 2, "[Cost] double Cost(int player, Vec y) =>")]
    [InlineData("[Dimension] int N => 1;", 3, "[Payoff] double Payoff(int player, Vec y) =>")]
    public async Task Missing_member(string present, int choice, string added) => Assert.Contains(
        $"\n    {added}", await Fix(new AddMemberFix(), $"{Generated.Usings}[QepProblem]\npartial class P\n{{\n    {present}\n}}\n", choice), StringComparison.Ordinal);

    [Fact]
    public async Task A_class_without_a_body_gets_one() =>
        Marked.Check(await Apply(new AddMemberFix(), await Apply(new AddMemberFix(), $"{Generated.Usings}[QepProblem] partial class P;\n", 0), 0));

    private static async Task<string> Fix(CodeFixProvider fix, string source, int choice = 0)
    {
        string mended = await Apply(fix, source, choice);
        Marked.Check(mended, out Generated generated);
        Assert.DoesNotContain(generated.Output.GetDiagnostics(), found => found.Severity == DiagnosticSeverity.Error);
        return mended;
    }

    private static async Task<string> Apply(CodeFixProvider fix, string source, int choice)
    {
        Generated generated = new(source);
        Diagnostic diagnostic = Marked.Report(generated).First(found => fix.FixableDiagnosticIds.Contains(found.Id));
        using AdhocWorkspace workspace = new();
        Document document = workspace.AddProject("Models", LanguageNames.CSharp).AddMetadataReferences(generated.Input.References).AddDocument("File0.cs", source);
        List<CodeAction> actions = [];
        await fix.RegisterCodeFixesAsync(new(document, diagnostic, (action, _) => actions.Add(action), default));
        ApplyChangesOperation change = (await actions[choice].GetOperationsAsync(default)).OfType<ApplyChangesOperation>().Single();
        return (await change.ChangedSolution.GetDocument(document.Id)!.GetTextAsync()).ToString();
    }
}
