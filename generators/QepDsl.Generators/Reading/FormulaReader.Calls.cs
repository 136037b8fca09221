using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using QepDsl.Generators.Diagnostics;
using QepDsl.Generators.Model;

namespace QepDsl.Generators.Reading;

// Calls of the user's own methods, local functions and lambdas, which are read in place.
internal sealed partial class FormulaReader
{
    /// <summary>Reads one of the problem's own methods on the given arguments.</summary>
    public (Value Value, IOperation Body) ReadRole(IMethodSymbol method, SyntaxNode declaration, params Value[] arguments)
    {
        FunctionValue function = Function(method, context.Problem, null, declaration, Frame.For(null));
        return (Invoke(function, arguments, function.Body), function.Body);
    }

    /// <summary>Reads one of the problem's own constants, fields or properties.</summary>
    public Value ReadRole(ISymbol member, ITypeSymbol type)
    {
        if (member is IFieldSymbol { ConstantValue: int constant }) return new ScalarValue(Graph.Integer(constant));
        Snippet code = member.IsStatic
            ? Snippet.Of($"{member.ContainingType.FullName()}.{Quoter.Escaped(member.Name)}")
            : Snippet.Of($"this.{Quoter.Escaped(member.Name)}");
        return (member is IPropertySymbol { GetMethod: { } getter } ? TryInlineData(getter, null, [], Frame.For(null)) : null)
            ?? context.Literals.Note(context.Data.Read(code, type, member.Name, isPath: true), context.Literals.Of(member));
    }

    // A lambda sees the variables around it as they are when it runs.
    private static Value Refreshed(Value value, Frame frame) => value is FunctionValue function && function.Frame.Matched == frame.Matched
        ? function with { Frame = function.Frame with { Locals = function.Frame.Locals.SetItems(frame.Locals) } }
        : value;

    private static bool IsSourceLess(IMethodSymbol method) => method.DeclaringSyntaxReferences.IsEmpty;

    private Value ReadCall(IInvocationOperation call, Frame frame)
    {
        IMethodSymbol method = call.TargetMethod;
        IOperation[] arguments = call.Arguments.Values();
        if (ReadMath(call, arguments, frame) is { } number) return number;
        if (IsData(call, frame)) return TryInlineData(method, call.Instance, arguments, frame) ?? ReadData(call, frame);
        if (method.ContainingType.IsLibrary("Algebra") || method.ContainingType.IsVec()) return ReadAlgebra(method.Name, call, arguments, frame);
        if (method.MethodKind == MethodKind.DelegateInvoke)
        {
            return Read(call.Instance!, frame) is FunctionValue function
                ? Invoke(function, [.. arguments.Select(argument => Read(argument, frame))], call)
                : throw new TranslationException(
                    Rules.NoSource,
                    call.Syntax,
                    call.Instance!.Text(),
                    "it is a delegate, whose target is known only at run time; call a method of this project instead");
        }

        if (IsSourceLess(method)) throw WithoutSource(method, call.Syntax);
        if (call.Arguments.FirstOrDefault(argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out) is { } byReference)
        {
            throw new TranslationException(Rules.SideEffect, byReference.Syntax, byReference.Text());
        }

        Value[] values = [.. call.Arguments.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => ReadArgument(argument, frame))];
        return Inline(method, call.Instance, values, call, frame, call.IsVirtual);
    }

    private Value ReadArgument(IArgumentOperation argument, Frame frame)
    {
        if (argument.ArgumentKind != ArgumentKind.DefaultValue
            || argument.Parameter!.Type.Scalar() is not null && Constant(argument.Value) is not null)
        {
            return Read(argument.Value, frame);
        }

        object? constant = argument.Parameter.HasExplicitDefaultValue ? argument.Parameter.ExplicitDefaultValue : null;
        string code = constant is null
            ? "default"
            : Microsoft.CodeAnalysis.CSharp.SymbolDisplay.FormatPrimitive(constant, quoteStrings: true, useHexadecimalNumbers: false);
        return context.Data.Read(Cast(argument.Parameter.Type, Snippet.Of(code)), argument.Parameter.Type, argument.Parameter.Name);
    }

    private Value ReadDelegate(IDelegateCreationOperation creation, Frame frame) => creation.Target switch
    {
        IAnonymousFunctionOperation lambda => new FunctionValue(lambda.Symbol, lambda.Body, frame),
        IMethodReferenceOperation reference when IsSourceLess(reference.Method) => new FunctionValue(reference.Method, reference, frame),
        IMethodReferenceOperation reference => Function(reference.Method, reference.Instance, reference.IsVirtual, reference.Syntax, frame),
        _ => Read(creation.Target, frame),
    };

    private Value Inline(IMethodSymbol method, IOperation? instance, Value[] arguments, IOperation call, Frame frame, bool isVirtual = false) =>
        Invoke(Function(method, instance, isVirtual, call.Syntax, frame), arguments, call);

    private FunctionValue Function(IMethodSymbol method, IOperation? instance, bool isVirtual, SyntaxNode call, Frame frame)
    {
        DataValue? receiver = instance is null ? null : instance is IInstanceReferenceOperation ? frame.Receiver
            : context.Data.Bind(Read(instance, frame), call) as DataValue
                ?? throw Unsupported(instance, "pass the unknowns as arguments, not inside an object");
        return Function(method, isVirtual ? receiver?.Type ?? context.Problem : null, receiver, call, frame);
    }

    private FunctionValue Function(IMethodSymbol method, ITypeSymbol? dispatchesOn, DataValue? receiver, SyntaxNode call, Frame frame)
    {
        IMethodSymbol target = dispatchesOn is null ? method : HelperBodies.Resolve(method, dispatchesOn)
            ?? throw new TranslationException(Rules.NoSource, call, method.Name, "a subclass could override it; seal the class or the method");
        IOperation body = context.Helpers.Find(target) ?? throw WithoutSource(target, call);
        return new(
            (target.PartialImplementationPart ?? target).OriginalDefinition,
            body,
            method.MethodKind == MethodKind.LocalFunction ? frame : Frame.For(receiver));
    }

    private static TranslationException WithoutSource(IMethodSymbol method, SyntaxNode call)
    {
        const string ForLinq = "write Sum(v), Sum(n, i => …), Max, Min or All from Algebra, or Vec.From";
        const string ForSystem = "write it with arithmetic, conditions and the functions that the manual lists";
        return method.ContainingNamespace.ToDisplayString() switch
        {
            "System.Linq" => new(Rules.UnsupportedCall, call, method.Name, ForLinq),
            _ when method.ReturnsVoid => new(Rules.SideEffect, call, call.Text()),
            "System" => new(Rules.UnsupportedCall, call, $"{method.ContainingType.Name}.{method.Name}", ForSystem),
            _ => new(Rules.NoSource, call, method.Name, "its source is not in this project; copy its formula into a method here"),
        };
    }

    private Value Invoke(FunctionValue function, Value[] arguments, IOperation call)
    {
        IMethodSymbol method = function.Method;
        if (function.Body is IMethodReferenceOperation)
        {
            Node[] numbers = [.. arguments.Select(argument => AsScalar(argument, call))];
            return new ScalarValue(
                (IsMath(method) ? MathCall(method.Name, numbers) : null) ?? throw WithoutSource(method, function.Body.Syntax));
        }

        // A helper may well be given a lambda that calls the same helper, which ends. Lambdas are counted to tell the two apart.
        List<IMethodSymbol> calls = context.Helpers.Calls;
        int lastLambda = method.MethodKind == MethodKind.AnonymousFunction
            ? 0
            : calls.FindLastIndex(open => open.MethodKind == MethodKind.AnonymousFunction) + 1;
        if (calls.Skip(lastLambda).Any(method.Is))
        {
            throw new TranslationException(
                Rules.Recursion, call.Syntax, method.Name.Length > 0 ? method.Name : calls.Last(open => open.Name.Length > 0).Name);
        }

        if (method.Parameters.Length != arguments.Length || method.IsAsync) throw Unsupported(call);

        Frame frame = function.Frame with { Function = method };
        for (int k = 0; k < arguments.Length; k++) frame = WithArgument(frame, method.Parameters[k], arguments[k], call);
        if (method.MethodKind == MethodKind.Ordinary && !context.Helpers.Inlined.Exists(method.Is)) context.Helpers.Inlined.Add(method);
        calls.Add(method);
        try
        {
            return ReturnedValue(Execute(function.Body, frame), function.Body);
        }
        finally
        {
            calls.RemoveAt(calls.Count - 1);
        }
    }

    // What a generic helper knows only as a T has a type again when it is passed on.
    private Frame WithArgument(Frame frame, IParameterSymbol parameter, Value argument, IOperation call)
    {
        if (argument is DataValue { Type: ITypeParameterSymbol } generic && parameter.Type is not ITypeParameterSymbol)
        {
            argument = context.Data.Read(generic.Code, parameter.Type, generic.Label, generic.IsPath);
        }

        return frame.With(parameter, context.Data.Bind(argument, call.Syntax));
    }

    // Seeing through N => n and At(i, j) => i * m + j keeps sizes comparable and indices linear.
    private Value? TryInlineData(IMethodSymbol method, IOperation? instance, IOperation[] arguments, Frame frame)
    {
        if (!method.ContainingType.Is(context.Problem) || instance is not (null or IInstanceReferenceOperation)
            || frame.Receiver is not null)
        {
            return null;
        }

        if (method.ReturnType.Scalar() is null || method.IsGenericMethod
            || method.Parameters.Any(parameter => parameter.Type.Scalar() is null || parameter.RefKind != RefKind.None))
        {
            return null;
        }

        if (HelperBodies.Resolve(method, context.Problem) is null || context.Helpers.Calls.Any(method.Is)) return null;
        if (context.Helpers.Find(method) is not IBlockOperation { Operations: [IReturnOperation { ReturnedValue: { } formula }] } body)
        {
            return null;
        }

        bool isPlain = formula.DescendantsAndSelf().All(part => part is ILiteralOperation or IParameterReferenceOperation
            or IInstanceReferenceOperation or IBinaryOperation or IUnaryOperation or IConditionalOperation or IConversionOperation
            or IPropertyReferenceOperation or IArgumentOperation or IArrayElementReferenceOperation
            or IFieldReferenceOperation { Field.AssociatedSymbol: null });
        return isPlain
            ? Invoke(new(method.OriginalDefinition, body, Frame.For(null)), [.. arguments.Select(argument => Read(argument, frame))], body)
            : null;
    }
}
