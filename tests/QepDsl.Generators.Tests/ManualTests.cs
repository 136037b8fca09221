using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace QepDsl.Generators.Tests;

/// <summary>
/// Each C# block of the manual compiles, and a text block straight after it is what it prints. A block is a whole program,
/// unless the page begins with a model for its later blocks to share.
/// </summary>
[Collection(nameof(ManualTests))]
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
public partial class ManualTests
{
    private const string ImplicitUsings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks;
        """;

    public static TheoryData<string> Pages =>
        ["README.md", "src/README.md", .. Directory.GetFiles(Path.Combine(Root(), "docs"), "*.md").Select(page => $"docs/{Path.GetFileName(page)}")];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Programs_compile_and_print_what_is_shown(string page)
    {
        string text = File.ReadAllText(Path.Combine(Root(), page)).ReplaceLineEndings("\n");
        Assert.Equal(text.Split("```csharp").Length - 1, Example().Count(text));
        Match[] examples = [.. Example().Matches(text).Cast<Match>()];
        string? model = examples.Select(example => example.Groups["code"].Value).Take(1).FirstOrDefault(code => code.StartsWith("[QepProblem]", StringComparison.Ordinal));
        foreach (Match example in examples.Skip(model is null ? 0 : 1))
        {
            string code = model is null ? example.Groups["code"].Value : $"using QepDsl; using static QepDsl.Algebra;\n{example.Groups["code"].Value}{model}";
            Compilation program = Generated.Compile(ImplicitUsings, code).AddReferences(MetadataReference.CreateFromFile(typeof(Reports.Report).Assembly.Location));
            program = program.WithOptions(program.Options.WithOutputKind(OutputKind.ConsoleApplication));
            Generated.NewDriver().RunGeneratorsAndUpdateCompilation(program, out program, out var diagnostics);
            using MemoryStream image = new();
            Assert.DoesNotContain(diagnostics.Concat(program.Emit(image).Diagnostics), found => found.Severity >= DiagnosticSeverity.Warning && found.Id != "CS1591");
            if (example.Groups["output"].Success) Assert.Equal(Steady(example.Groups["output"].Value), Steady(Run(image)));
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_lead_somewhere(string page)
    {
        string folder = Path.GetDirectoryName(Path.Combine(Root(), page))!;
        IEnumerable<string> targets = Link().Matches(Fenced().Replace(File.ReadAllText(Path.Combine(Root(), page)), "")).Select(link => link.Groups[1].Value);
        Assert.All(targets, target => Assert.True(Path.Exists(Path.Combine(folder, target)), target));
    }

    private static string Root([CallerFilePath] string file = "") => Path.GetFullPath(Path.Combine(file, "../../.."));

    private static string Run(MemoryStream image)
    {
        TextWriter console = Console.Out;
        using StringWriter output = new();
        Console.SetOut(output);
        try
        {
            image.Position = 0;
            new AssemblyLoadContext(null).LoadFromStream(image).EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
        }

        return output.ToString();
    }

    // Times, counts of work and the last bits of a number differ between machines.
    private static string Steady(string output) =>
        Decimals().Replace(Varying().Replace(output.ReplaceLineEndings("\n").TrimEnd(), ""), number => $"{Math.Round(double.Parse(number.Value, null), 5) + 0.0}");

    [GeneratedRegex(@"```csharp\n(?<code>(?:(?!```).)*)```(?:\n\n```text\n(?<output>(?:(?!```).)*)```)?", RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@"^ +(residual|work) .*$", RegexOptions.Multiline)]
    private static partial Regex Varying();

    [GeneratedRegex(@"-?\d+(\.\d+)?([eE][-+]?\d+)?")]
    private static partial Regex Decimals();

    [GeneratedRegex(@"```.*?```|`[^`\n]*`", RegexOptions.Singleline)]
    private static partial Regex Fenced();

    [GeneratedRegex(@"\]\((?!http)([^)#]+)")]
    private static partial Regex Link();
}
