using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using QepDsl.Generators.Analysis;
using QepDsl.Generators.Calculus;
using QepDsl.Generators.Diagnostics;
using QepDsl.Generators.Model;

namespace QepDsl.Generators.Reading;

// The functions of Math, double, Algebra and Vec.
internal sealed partial class FormulaReader
{
    private static bool IsMath(IMethodSymbol method) => method.IsStatic && method.ContainingType switch
    {
        { Name: "Math", ContainingNamespace: { Name: "System", ContainingNamespace.IsGlobalNamespace: true } } math =>
            math.DeclaringSyntaxReferences.IsEmpty,
        var type => type.Scalar() is NodeType.Real or NodeType.Integer,
    };

    private ScalarValue? ReadMath(IInvocationOperation call, IOperation[] arguments, Frame frame)
    {
        if (!IsMath(call.TargetMethod) || call.Type.Scalar() is null || arguments.Any(argument => argument.Type.Scalar() is null)) return null;
        if (call.TargetMethod.Parameters.Any(parameter => parameter.RefKind != RefKind.None)) return null;
        Node? result = MathCall(call.TargetMethod.Name, [.. arguments.Select(argument => ReadScalar(argument, frame))]);
        return result is null || result.Type != call.Type.Scalar() ? null : new(context.Data.Settle(result, call.Syntax));
    }

    private Node? MathCall(string name, params Node[] arguments) => (name, arguments) switch
    {
        ("Abs", [var t]) => Graph.Abs(t),
        ("Min", [var a, var b]) => Graph.Min(a, b),
        ("Max", [var a, var b]) => Graph.Max(a, b),
        ("Clamp", [var t, var lower, var upper]) => Graph.Min(Graph.Max(t, lower), upper),
        ("Sign", [var t]) => Graph.ToInteger(Partials.Sign(Graph.ToReal(t))),
        _ when arguments.Any(argument => argument.Type != NodeType.Real) => null,
        ("Sqrt", [var t]) => SquareRoot(t),
        ("Pow", [var t, { IsConstant: true, Number: 0.5 }]) => SquareRoot(t),
        ("Pow", [var t, var exponent]) => Graph.Power(t, exponent),
        ("Hypot", [var a, var b]) => SquareRoot(Graph.Power(a, 2) + Graph.Power(b, 2)),
        ("Log", [var t, var logBase]) => Graph.Function("Log", t) / Graph.Function("Log", logBase),
        ("Log10" or "Log2", [var t]) => Graph.Function("Log", t) / Graph.Real(Math.Log(name == "Log2" ? 2 : 10)),
        ("Exp10" or "Exp2", [var t]) => Graph.Power(Graph.Real(name == "Exp2" ? 2 : 10), t),
        ("ExpM1", [var t]) => Graph.Function("Exp", t) - 1,
        ("LogP1", [var t]) => Graph.Function("Log", t + 1),
        ("FusedMultiplyAdd", [var a, var b, var c]) => (a * b) + c,
        ("CopySign", [var size, var sign]) when !sign.IsData => Graph.Select(Graph.Less(sign, Graph.Zero), -Graph.Abs(size), Graph.Abs(size)),
        _ => MathFunction.Find(name) is { } function && function.Arity == arguments.Length ? Graph.Function(function, arguments) : null,
    };

    // The root of a sum of squares is a norm, however it is spelt.
    private Node SquareRoot(Node value) =>
        value.Uses(Inputs.Unknowns) && Addend.Squares(value, Inputs.Unknowns) is not null ? Graph.Norm(value) : Graph.Power(value, 0.5);

    private Value ReadAlgebra(string name, IInvocationOperation call, IOperation[] arguments, Frame frame)
    {
        if (arguments is [var count, { Type.TypeKind: TypeKind.Delegate } function]) return ReadIndexed(name, count, function, call, frame);
        if (arguments.Length == 2)
        {
            Node Combine(Node a, Node b) => name == "Dot" ? a * b : MathCall(name, a, b)!;
            Value zipped = Zip(Read(arguments[0], frame), Read(arguments[1], frame), arguments[0], arguments[1], call, Combine);
            return name == "Dot" ? new ScalarValue(AsVector(zipped, call).Reduce(Op.Sum)) : zipped;
        }

        if (name is "ToArray" or "Create" or "AsSpan") return ReadVector(call.Instance ?? arguments[0], frame).Map(entry => entry);
        if (call.Instance is not null)
        {
            throw new TranslationException(
                Rules.UnsupportedCall, call.Syntax, name, "use the operators of Vec and the functions of Algebra");
        }

        VectorValue vector = ReadVector(arguments[0], frame);
        Node Squares() => vector.Map(entry => Graph.Power(entry, 2)).Reduce(Op.Sum);
        return name switch
        {
            "Sum" => new ScalarValue(vector.Reduce(Op.Sum)),
            "Max" => new ScalarValue(vector.Reduce(Op.Greatest)),
            "Min" => new ScalarValue(-vector.Map(entry => -entry).Reduce(Op.Greatest)),
            "SumOfSquares" => new ScalarValue(Squares()),
            "Norm" => new ScalarValue(Graph.Norm(Squares())),
            "Norm1" => new ScalarValue(vector.Map(Graph.Abs).Reduce(Op.Sum)),
            _ => vector.Map(entry => MathCall(name, entry)!),
        };
    }

    private Value ReadIndexed(string name, IOperation count, IOperation function, IInvocationOperation call, Frame frame)
    {
        Node variable = Graph.Index(ReadInteger(count, frame));
        if (name == "From") context.Checks.AtLeast(variable.Upper, 0, count.Text(), count.Syntax);
        Value callee = Read(function, frame);
        Value body = context.Within(variable, call.Syntax, () => callee switch
        {
            FunctionValue known => Invoke(known, [new ScalarValue(variable)], function),
            DataValue data =>
                context.Data.Read(
                    Snippet.Of(Quoter.CodeOf(data)!, "(", variable, ")"),
                    ((INamedTypeSymbol)data.Type).DelegateInvokeMethod!.ReturnType,
                    data.Label),
            _ => throw Unsupported(function),
        });
        return name switch
        {
            "All" => ForAll(variable, body, function),
            "From" => VectorValue.Over(variable, AsScalar(body, function)),
            "Sum" => new ScalarValue(Graph.Sum(variable, AsScalar(body, function))),
            "Max" => new ScalarValue(Graph.Close(Op.Greatest, variable, AsScalar(body, function))),
            _ => new ScalarValue(-Graph.Close(Op.Greatest, variable, -AsScalar(body, function))),
        };
    }
}
