using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using Microsoft.CodeAnalysis.Simplification;

namespace QepDsl.CodeFixes;

/// <summary>Adds a dimension, or the equilibrium condition of the user's choice, with the simplest valid body for the user to replace.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddMemberFix : CodeFixProvider
{
    private const string Vec = "global::QepDsl.Vec";

    private static readonly Member[] Dimension = [new("Dimension", "int", "N", "", "1")];

    private static readonly Member[] Conditions =
    [
        new("Operator", Vec, "F", $"({Vec} y)", "y"),
        new("Bifunction", "double", "F", $"({Vec} x, {Vec} y)", "global::QepDsl.Algebra.Dot(x, y - x)"),
        new("Cost", "double", "Cost", $"(int player, {Vec} y)", "y[player] * y[player]"),
        new("Payoff", "double", "Payoff", $"(int player, {Vec} y)", "-y[player] * y[player]"),
    ];

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["QEP002"];

    /// <summary>There is none, since each problem needs its own choice.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            foreach (Member member in diagnostic.Properties.TryGetValue("Role", out string? role) && role == "Dimension" ? Dimension : Conditions)
            {
                string title = $"Add [{member.Role}] member";
                context.RegisterCodeFix(CodeAction.Create(title, cancellation => Add(context, member, cancellation), title), diagnostic);
            }
        }

        return Task.CompletedTask;
    }

    private static async Task<Document> Add(CodeFixContext context, Member member, CancellationToken cancellation)
    {
        if (await context.Document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model) return context.Document;
        SyntaxNode root = await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
        if (root.FindNode(context.Span).FirstAncestorOrSelf<TypeDeclarationSyntax>() is not { } type
            || model.GetDeclaredSymbol(type, cancellation) is not { } symbol)
        {
            return context.Document;
        }

        bool IsFree(string name) =>
            name != symbol.Name && model.LookupSymbols(type.SpanStart, symbol, name).IsEmpty && symbol.GetMembers(name).IsEmpty
            && type.ParameterList?.Parameters.Any(parameter => parameter.Identifier.ValueText == name) != true;
        string name = Enumerable.Range(2, int.MaxValue - 2).Select(number => $"{member.Name}{number}").Prepend(member.Name).First(IsFree);

        MemberDeclarationSyntax added = SyntaxFactory.ParseMemberDeclaration(
            $"[global::QepDsl.{member.Role}] {member.Type} {name}{member.Parameters} => {member.Example};")!
            .WithTrailingTrivia(SyntaxFactory.ElasticEndOfLine(root.ToFullString().Contains("\r\n") ? "\r\n" : "\n"))
            .WithAdditionalAnnotations(Formatter.Annotation, Simplifier.Annotation);
        TypeDeclarationSyntax opened = WithBraces(type);
        int position = member.Parameters.Length == 0 ? 0 : opened.Members.Count;
        return context.Document.WithSyntaxRoot(root.ReplaceNode(type, opened.WithMembers(opened.Members.Insert(position, added))));
    }

    private static TypeDeclarationSyntax WithBraces(TypeDeclarationSyntax type) => !type.OpenBraceToken.IsKind(SyntaxKind.None) ? type : type
        .WithSemicolonToken(default)
        .WithOpenBraceToken(SyntaxFactory.Token(SyntaxKind.OpenBraceToken))
        .WithCloseBraceToken(SyntaxFactory.Token(SyntaxKind.CloseBraceToken).WithTrailingTrivia(type.SemicolonToken.TrailingTrivia))
        .WithAdditionalAnnotations(Formatter.Annotation);

    private sealed record Member(string Role, string Type, string Name, string Parameters, string Example);
}
