using Microsoft.CodeAnalysis;

namespace QepDsl.Generators.Diagnostics;

/// <summary>Abandons the member being read, with the diagnostic that says why.</summary>
internal sealed class TranslationException(DiagnosticDescriptor rule, SyntaxNode at, params object[] arguments) : Exception(rule.Id)
{
    public Diagnostic Diagnostic { get; } = Diagnostic.Create(rule, at.GetLocation(), arguments);
}
