using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using QepDsl.Generators.Model;

namespace QepDsl.Generators.Reading;

/// <summary>What a C# expression stands for while a formula is read.</summary>
internal abstract record Value
{
    public bool IsData => this is DataValue or Unassigned or ScalarValue { Node.IsData: true };
}

/// <summary>A double, int or bool.</summary>
internal sealed record ScalarValue(Node Node) : Value;

/// <summary>Data of any other type, as the C# that computes it.</summary>
internal sealed record DataValue(Snippet Code, ITypeSymbol Type, string Label) : Value
{
    /// <summary>Whether the code only follows fields and indices, and so is cheap to repeat.</summary>
    public bool IsPath { get; init; }

    /// <summary>The slot that holds the object, if the formula computed it into a variable.</summary>
    public Slot? KeptIn { get; init; }

    /// <summary>The array behind a conversion to Vec, which need not be made just to be read.</summary>
    public Snippet? Unconverted { get; init; }

    /// <summary>What is known of it at compile time, for analyses only.</summary>
    public Literal? Literal { get; init; }

    /// <summary>The entries, if the source shows them.</summary>
    public VectorValue? Entries { get; init; }
}

/// <summary>A lambda, local function or method, with the variables that it sees.</summary>
internal sealed record FunctionValue(IMethodSymbol Method, IOperation Body, Frame Frame) : Value;

internal sealed record TupleValue(IReadOnlyList<Value> Items) : Value;

/// <summary>A constraint and the comparison that states it.</summary>
internal sealed record SourceConstraint(Constraint Constraint, SyntaxNode Syntax, bool IsStrict);

/// <summary>Within a set, a condition on the unknowns: all of these constraints.</summary>
internal sealed record SetValue(ImmutableList<SourceConstraint> Constraints) : Value
{
    public SetValue Map(Func<Constraint, Constraint> map) =>
        new(Constraints.ConvertAll(source => source with { Constraint = map(source.Constraint) }));
}

/// <summary>A local that has no value yet, or the result of a throw.</summary>
internal sealed record Unassigned : Value
{
    public static Unassigned Instance { get; } = new();
}

/// <summary>The variables of one call of a method.</summary>
/// <param name="Locals">Its locals and parameters, and those that it captures.</param>
/// <param name="Function">The method, local function or lambda being read.</param>
/// <param name="Receiver">The object whose method it is; null for the problem itself.</param>
/// <param name="Matched">Locals declared within expressions, by patterns and out arguments.</param>
internal sealed record Frame(
    ImmutableDictionary<ISymbol, Value> Locals, ISymbol? Function, DataValue? Receiver, Dictionary<ISymbol, Value> Matched)
{
    public static Frame For(DataValue? receiver) =>
        new(ImmutableDictionary.Create<ISymbol, Value>(SymbolEqualityComparer.Default), null, receiver, new(SymbolEqualityComparer.Default));

    public Value? Find(ISymbol symbol) => Locals.TryGetValue(symbol, out Value? value) || Matched.TryGetValue(symbol, out value) ? value : null;

    public Frame With(ISymbol symbol, Value value) => this with { Locals = Locals.SetItem(symbol, value) };
}
