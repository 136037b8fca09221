using System.Collections.Immutable;
using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace QepDsl.Generators.Tests.Diagnostics;

/// <summary>Source in which «QEP304:…» marks the exact span of each diagnostic that is expected.</summary>
internal static partial class Marked
{
    public static string Plain(string source) => Mark().Replace(source, "$2");

    /// <summary>The generator's diagnostics and the analyzer's, which sees the generated code as it does in a build.</summary>
    public static List<Diagnostic> Report(Generated generated) => [.. generated.Diagnostics, .. Analyze(generated.Output)];

    public static ImmutableArray<Diagnostic> Analyze(Compilation compilation) =>
        compilation.WithAnalyzers([new ProblemAnalyzer()]).GetAnalyzerDiagnosticsAsync().GetAwaiter().GetResult();

    /// <summary>Asserts that exactly the marked diagnostics are reported, and gives their messages. Unmarked notes are allowed.</summary>
    public static string[] Check(string source) => Check(source, out _);

    public static string[] Check(string source, out Generated generated)
    {
        string plain = Plain(source);
        generated = new(plain);
        List<Diagnostic> found = Report(generated).FindAll(diagnostic => diagnostic.Severity > DiagnosticSeverity.Info || source.Contains(diagnostic.Id, StringComparison.Ordinal));
        string[] messages = [.. found.Select(diagnostic => diagnostic.GetMessage(CultureInfo.InvariantCulture))];
        IEnumerable<string> expected = Mark().Matches(source).Select(mark => $"{mark.Groups[1]} at {Plain(source[..mark.Index]).Length}: {mark.Groups[2]}").Order();
        IEnumerable<string> actual = found.Select(diagnostic => (diagnostic.Id, Span: diagnostic.Location.SourceSpan))
            .Select(mark => $"{mark.Id} at {mark.Span.Start}: {plain.Substring(mark.Span.Start, mark.Span.Length)}").Order();
        Assert.True(expected.SequenceEqual(actual), $"Expected [{string.Join("; ", expected)}] but found [{string.Join("; ", actual)}] {string.Join("\n", messages)}");
        return messages;
    }

    public static string[] CheckMembers(string members) => Check(Generated.Problem(members));

    /// <summary>Checks members in a problem whose dimension is a constant, or is data if that is 0.</summary>
    public static string[] CheckMembers(int dimension, string members) => CheckMembers(dimension == 0 ? members : $"[Dimension] const int N = {dimension}; {members}");

    [GeneratedRegex(@"«(QEP\d+):(.*?)»", RegexOptions.Singleline)]
    private static partial Regex Mark();
}
