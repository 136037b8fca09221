using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using QepDsl.Generators.Analysis;
using QepDsl.Generators.Diagnostics;
using QepDsl.Generators.Model;

namespace QepDsl.Generators.Reading;

/// <summary>Reads a class marked [QepProblem] into a model, or into the errors that prevent one.</summary>
internal sealed class ProblemReader
{
    private readonly FormulaReader formulas;

    /// <summary>Reads the problem. With a trace, analyses can then find the source of each node.</summary>
    public ProblemReader(INamedTypeSymbol problem, Compilation compilation, bool keepsTrace, CancellationToken cancellation)
    {
        Context = new(compilation, problem, keepsTrace, cancellation);
        formulas = new(Context);
        DeclarationReader declaration = new(problem, compilation, Errors);
        Class = declaration.ReadClass();
        Dictionary<Role, ISymbol>? members = declaration.ReadRoles();
        Members = members ?? [];
        if (members is not null) Model = ReadModel();
    }

    public ReadingContext Context { get; }

    /// <summary>Null if no code can be generated into the class.</summary>
    public ProblemClass? Class { get; }

    /// <summary>Null if there are errors.</summary>
    public ProblemModel? Model { get; }

    public List<Diagnostic> Errors { get; } = [];

    public Dictionary<Role, ISymbol> Members { get; }

    /// <summary>The constraints of C and of K with their source.</summary>
    public Dictionary<Role, IReadOnlyList<SourceConstraint>> Constraints { get; } = [];

    private Graph Graph => Context.Graph;

    private ProblemModel? ReadModel()
    {
        if (Read(Role.Dimension, ReadSize) is not { } n) return null;
        Node m = Read(Role.FeasibleDimension, ReadSize) ?? n;
        IReadOnlyList<Constraint>? feasibleSet = Read(Role.FeasibleSet, member => ReadSet(member, Unknown(Inputs.Y, m)));
        IReadOnlyList<Constraint>? constraintMap =
            Read(Role.ConstraintMap, member => ReadSet(member, Unknown(Inputs.X, m), Unknown(Inputs.Y, n)));
        Formula? formula = Read(Members.Keys.First(Roles.IsCondition), member => ReadFormula(member, n));
        Distance? distance = Read(Role.Distance, member => ReadDistance(member, m, n));
        if (Errors.Count > 0) return null;

        Context.Plan.DropUnusedObjects();
        return new ProblemModel
        {
            Data = Context.Plan,
            Dimension = n,
            FeasibleDimension = m,
            Formula = formula!,
            FeasibleSet = feasibleSet ?? [],
            ConstraintMap = constraintMap ?? [],
            Distance = distance,
            Source = ReadSource(),
            Usings = [.. Context.Usings],
        }.Seal();
    }

    private T? Read<T>(Role role, Func<ISymbol, T> read)
        where T : class
    {
        if (!Members.TryGetValue(role, out ISymbol? member)) return null;
        (Context.Role, Context.Place) = (role, new([], Graph.True));
        try
        {
            return read(member);
        }
        catch (TranslationException failure)
        {
            Errors.Add(failure.Diagnostic);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            Errors.Add(Failures.Describe(failure, member.Name, member.Locations.FirstOrDefault(location => location.IsInSource)));
        }

        return null;
    }

    private VectorValue Unknown(Inputs input, Node length) => new(length, index => Graph.Input(input, index)) { HasLengthOfUnknowns = true };

    private Node ReadSize(ISymbol member)
    {
        Node size = ((ScalarValue)formulas.ReadRole(member, Roles.ValueType(member)!)).Node;
        Context.Checks.AtLeast(size, 1, member.Name, Declaration(member));
        if (!size.IsConstant) Graph.Integers.AssumeAtLeast(size, 1);
        return size;
    }

    private (Value Value, IOperation Body) ReadBody(ISymbol member, params Value[] arguments) =>
        formulas.ReadRole((IMethodSymbol)member, Declaration(member), arguments);

    private Node ReadNumber(ISymbol member, params Value[] arguments)
    {
        (Value value, IOperation body) = ReadBody(member, arguments);
        return FormulaReader.AsScalar(value, body);
    }

    private List<Constraint> ReadSet(ISymbol member, params Value[] arguments)
    {
        (Value value, IOperation body) = ReadBody(member, arguments);
        Constraints[Context.Role] = formulas.AsSet(value, Result(body)).Constraints.RemoveAll(source => source.Constraint.Guard.IsFalse);
        static bool IsCurvedEquality(SourceConstraint source) => source.Constraint.IsEquality && Degree.Of(source.Constraint.Value, Inputs.Y) > 1;
        if (Constraints[Context.Role].FirstOrDefault(IsCurvedEquality) is { } curved)
        {
            throw new TranslationException(Rules.NonlinearEquality, curved.Syntax, curved.Constraint.Text);
        }

        return [.. Constraints[Context.Role].Select(source => source.Constraint)];
    }

    private Formula ReadFormula(ISymbol member, Node n)
    {
        VectorValue y = Unknown(Inputs.Y, n);
        if (Context.Role == Role.Bifunction)
        {
            return new(FormulaKind.Bifunction, ReadNumber(member, Unknown(Inputs.X, n), y), null, OneLine(member));
        }

        if (Context.Role == Role.Operator)
        {
            (Value value, IOperation body) = ReadBody(member, y);
            VectorValue result = formulas.AsVector(value, body);
            Context.Checks.Same(result.Length, SizeChecks.LengthOf(member.Name), n, "dimension", Result(body).Syntax, OneLine(member));
            return new(FormulaKind.Operator, result.Fill(Graph.Integer(0), n), null, OneLine(member));
        }

        PlayerBlocks players = ReadPlayers(n);
        Node cost = Context.Within(players.Player, Declaration(member), () => ReadNumber(member, new ScalarValue(players.Player), y));
        return Context.Role == Role.Cost
            ? new(FormulaKind.Cost, cost, players, OneLine(member))
            : new(FormulaKind.Payoff, -cost, players, OneLine(member));
    }

    private PlayerBlocks ReadPlayers(Node n)
    {
        if (!Members.TryGetValue(Role.Players, out ISymbol? member))
        {
            Node each = Graph.Index(n);
            return new(each, each, each + 1);
        }

        SyntaxNode source = Declaration(member);
        DataValue read = (DataValue)formulas.ReadRole(member, Roles.ValueType(member)!);
        Context.Plan.Literals.Players = read.Literal;
        if (read.Literal?.Entries is { } known && Context.Plan.Literals.Fold(n) is { IsConstant: true } length && length.Number != known.Sum())
        {
            throw new TranslationException(
                Rules.LengthMismatch, source, $"sum of '{member.Name}'", (int)known.Sum(), "dimension", (int)length.Number);
        }

        Snippet sizes = Quoter.CodeOf(Context.Data.Bind(read with { IsPath = member is IFieldSymbol }, source))!;
        Node count = Context.Data.Scalar(Snippet.Of(sizes, ".Length"), NodeType.Integer, member.Name), player = Graph.Index(count);
        return Context.Within(player, source, () =>
        {
            Node size = Context.Data.Scalar(Snippet.Of(sizes, "[", player, "]"), NodeType.Integer, member.Name);
            Context.Checks.AtLeast(size, 1, $"an entry of {member.Name}", source);
            (Node start, Node total) = Context.Plan.Offsets([player], size);
            Context.At(new([], Graph.True), () => Context.Checks.Same(total, $"sum of '{member.Name}'", n, "dimension", source, member.Name));
            Graph.Integers.AssumeAtLeast(count, 1);
            return new PlayerBlocks(player, start, start + size);
        });
    }

    private Distance ReadDistance(ISymbol member, Node m, Node n)
    {
        (Value value, IOperation body) = ReadBody(member, Unknown(Inputs.X, m), Unknown(Inputs.Y, n));
        Node distance = FormulaReader.AsScalar(value, body);
        return Degree.Of(distance, Inputs.X) == 2
            ? new(distance, OneLine(member))
            : throw new TranslationException(Rules.DistanceNotQuadratic, Result(body).Syntax, Result(body).Text());
    }

    private static IOperation Result(IOperation body) =>
        body is IBlockOperation { Operations: [.., IReturnOperation { ReturnedValue: { } result }] } ? result : body;

    // Members of several lines are set apart.
    private string ReadSource()
    {
        IEnumerable<ISymbol> members = Members.OrderBy(member => member.Key).Select(member => member.Value).Concat(Context.Helpers.Inlined);
        IEnumerable<string> texts = members.Select(Declaration).Distinct().Select(AsWritten);
        return string.Join("\n", texts.Select(text => text.Contains("\n") ? $"\n{text}\n" : text)).Replace("\n\n\n", "\n\n").Trim('\n');
    }

    private SyntaxNode Declaration(ISymbol member)
    {
        IEnumerable<SyntaxReference> references = ((member as IMethodSymbol)?.PartialImplementationPart ?? member).DeclaringSyntaxReferences;
        SyntaxNode node = references.Concat(Context.Problem.DeclaringSyntaxReferences)
            .First(found => Context.Compilation.ContainsSyntaxTree(found.SyntaxTree)).GetSyntax();
        return node is VariableDeclaratorSyntax { Parent.Parent: { } field } ? field : node;
    }

    private string OneLine(ISymbol member) =>
        Declaration(member) is MethodDeclarationSyntax method && ((SyntaxNode?)method.ExpressionBody ?? method.Body) is { } body
            ? $"{member.Name}({string.Join(", ", method.ParameterList.Parameters.Select(parameter => parameter.Identifier.Text))}) {body.Text()}"
            : member.Name;

    private static string AsWritten(SyntaxNode declaration)
    {
        int indent = declaration.GetLocation().GetLineSpan().StartLinePosition.Character;
        IEnumerable<string> lines = declaration.ToString().Replace("\r\n", "\n").Split('\n');
        return string.Join(
            "\n", lines.Select((line, k) => k == 0 ? line : line.Substring(Math.Min(indent, line.Length - line.TrimStart().Length))));
    }
}
