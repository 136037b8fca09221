using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace QepDsl.CodeFixes;

/// <summary>Turns 1 / 2 into 1.0 / 2, and N / 2 into (double)N / 2.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class RealDivisionFix : ExpressionFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["QEP308"];

    private protected override string Title => "Divide as real numbers";

    private protected override SyntaxNode? Rewrite(SyntaxNode expression) =>
        expression is BinaryExpressionSyntax division
            ? division.WithLeft(AsReal(division.Left.WithoutTrivia()).WithTriviaFrom(division.Left))
            : null;

    private static ExpressionSyntax AsReal(ExpressionSyntax integer) => SyntaxFactory.ParseExpression(
        integer.ToString().TrimStart('-').All(char.IsDigit)
            ? $"{integer}.0"
            : integer is BinaryExpressionSyntax ? $"(double)({integer})" : $"(double){integer}");
}
