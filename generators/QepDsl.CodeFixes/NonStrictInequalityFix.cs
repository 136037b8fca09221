using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace QepDsl.CodeFixes;

/// <summary>Turns &lt; into &lt;=, &gt; into &gt;=, and !(a &lt;= b) into a &gt;= b.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class NonStrictInequalityFix : ExpressionFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["QEP306"];

    private protected override string Title => "Make the inequality non-strict";

    private protected override SyntaxNode? Rewrite(SyntaxNode expression) => expression switch
    {
        BinaryExpressionSyntax strict when strict.IsKind(SyntaxKind.LessThanExpression) => Compare(strict, isAtMost: true),
        BinaryExpressionSyntax strict when strict.IsKind(SyntaxKind.GreaterThanExpression) => Compare(strict, isAtMost: false),
        PrefixUnaryExpressionSyntax { Operand: ParenthesizedExpressionSyntax { Expression: BinaryExpressionSyntax negated } }
            when negated.Kind() is SyntaxKind.LessThanOrEqualExpression or SyntaxKind.GreaterThanOrEqualExpression =>
            Compare(negated, isAtMost: negated.IsKind(SyntaxKind.GreaterThanOrEqualExpression)),
        _ => null,
    };

    private static BinaryExpressionSyntax Compare(BinaryExpressionSyntax sides, bool isAtMost) => SyntaxFactory.BinaryExpression(
        isAtMost ? SyntaxKind.LessThanOrEqualExpression : SyntaxKind.GreaterThanOrEqualExpression,
        sides.Left,
        SyntaxFactory.Token(isAtMost ? SyntaxKind.LessThanEqualsToken : SyntaxKind.GreaterThanEqualsToken).WithTriviaFrom(sides.OperatorToken),
        sides.Right);
}
