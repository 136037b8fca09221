using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace QepDsl.CodeFixes;

/// <summary>A fix that rewrites the very expression that a diagnostic points at.</summary>
public abstract class ExpressionFix : CodeFixProvider
{
    private protected abstract string Title { get; }

    /// <inheritdoc/>
    public sealed override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false) is not { } root) return;
        SyntaxNode expression = root.FindNode(context.Span, getInnermostNodeForTie: true);
        if (Rewrite(expression) is not { } rewritten) return;
        Task<Document> Apply(CancellationToken _) =>
            Task.FromResult(context.Document.WithSyntaxRoot(root.ReplaceNode(expression, rewritten.WithTriviaFrom(expression))));
        context.RegisterCodeFix(CodeAction.Create(Title, Apply, Title), context.Diagnostics);
    }

    /// <summary>The replacement, or null if the expression has no form that the fix knows.</summary>
    private protected abstract SyntaxNode? Rewrite(SyntaxNode expression);
}
