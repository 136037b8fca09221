using QepDsl.Generators.Model;

namespace QepDsl.Generators.Emission;

/// <summary>The types through which code calls the runtime's small helpers, and mathematical functions.</summary>
internal sealed record Qualifiers(string Primitives, string Functions);

/// <summary>How one operation is written in C#, on numbers or on SIMD lanes, given its operands' code.</summary>
internal static class Spelling
{
    /// <summary>The type parameter that stands for the lanes.</summary>
    public const string Lanes = "V";

    private const int LargestMultipliedPower = 16;

    public static string TypeOf(NodeType type) => type switch
    {
        NodeType.Real => "double",
        NodeType.Integer => "int",
        NodeType.Truth => "bool",
        _ => "var",
    };

    /// <summary>Whether a power is written with products and at most one square root, so that its base should be a name.</summary>
    public static bool IsMultipliedOut(Node node) =>
        node.Op == Op.Power && node[1].IsConstant && 2 * node[1].Number % 1 == 0 && Math.Abs(node[1].Number) <= LargestMultipliedPower;

    public static bool RepeatsOperand(Node node) => IsMultipliedOut(node) && Math.Abs(node[1].Number) > 1;

    public static Code Scalar(Node node, Code[] operands, Qualifiers qualifiers) => node.Op switch
    {
        Op.Less => Code.Binary(operands[0], "<", operands[1], Precedence.Comparison),
        Op.LessOrEqual => Code.Binary(operands[0], "<=", operands[1], Precedence.Comparison),
        Op.Equal => Code.Binary(operands[0], "==", operands[1], Precedence.Comparison),
        Op.And => Code.Binary(operands[0], "&&", operands[1], Precedence.And),
        Op.Or => Code.Binary(operands[0], "||", operands[1], Precedence.Or),
        Op.Not => Code.Unary("!", operands[0]),
        Op.Select => Code.Conditional(operands[0], operands[1], operands[2]),
        Op.Remainder => Code.Binary(operands[0], "%", operands[1], Precedence.Product),
        Op.CeilingQuotient => Code.Call($"{qualifiers.Primitives}.CeilingQuotient", operands),
        Op.ToReal or Op.ToInteger => Code.Unary($"({TypeOf(node.Type)})", operands[0]),
        Op.Count => new($"{operands[0]}.Length"),
        Op.MatrixMember when operands.Length == 1 => new($"{operands[0]}.{node.Tag}"),
        Op.MatrixMember => Code.Call($"{operands[0]}.{node.Tag}", operands.Skip(1)),
        _ => Arithmetic(node, operands, TypeOf(node.Type), qualifiers),
    };

    /// <summary>The same on lanes, where truth is a mask.</summary>
    public static Code OnLanes(Node node, Code[] operands) => node.Op switch
    {
        Op.Less or Op.LessOrEqual or Op.Equal => Code.Call($"{Lanes}.{node.Op}", operands),
        Op.And => Code.Binary(operands[0], "&", operands[1], Precedence.And),
        Op.Or => Code.Binary(operands[0], "|", operands[1], Precedence.Or),
        Op.Not => Code.Unary("~", operands[0]),
        Op.Select => Code.Call($"{Lanes}.Where", operands),
        _ => Arithmetic(node, operands, Lanes, new("Primitives", Lanes)),
    };

    public static bool HasLanes(Node node) => node.Op switch
    {
        Op.Power => IsMultipliedOut(node),
        Op.Function => ((MathFunction)node.Tag!).HasLanes,
        _ =>
            node.Type != NodeType.Integer
                && node.Op is Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Negate or Op.Abs or Op.Min or Op.Max
            or Op.Norm or Op.Less or Op.LessOrEqual or Op.Equal or Op.And or Op.Or or Op.Not or Op.Select,
    };

    /// <summary>A statement that combines a value into a variable.</summary>
    public static string Combined(string variable, Combine combine, Code value, string type = "double") => combine switch
    {
        Combine.Add => $"{variable} += {value};",
        Combine.Replace => $"{variable} = {value};",
        _ => $"{variable} = {type}.{combine}({variable}, {value});",
    };

    private static Code Arithmetic(Node node, Code[] operands, string type, Qualifiers qualifiers) => node.Op switch
    {
        Op.Add => Code.Binary(operands[0], "+", operands[1], Precedence.Sum),
        Op.Subtract => Code.Binary(operands[0], "-", operands[1], Precedence.Sum),
        Op.Multiply => Code.Binary(operands[0], "*", operands[1], Precedence.Product),
        Op.Divide => Code.Binary(operands[0], "/", operands[1], Precedence.Product),
        Op.Negate => Code.Unary("-", operands[0]),
        Op.Abs or Op.Min or Op.Max => Code.Call($"{type}.{node.Op}", operands),
        Op.Norm => Code.Call($"{type}.Sqrt", operands),
        Op.Power when IsMultipliedOut(node) => MultipliedOut(operands[0], node[1].Number, type),
        Op.Power => Code.Call($"{qualifiers.Functions}.Pow", operands),
        Op.Function when node.Tag is MathFunction { Name: var name } =>
            Code.Call($"{(name == MathFunction.LogSlope ? qualifiers.Primitives : qualifiers.Functions)}.{name}", operands),
        _ => throw new InvalidOperationException($"{node.Op} has no spelling."),
    };

    private static Code MultipliedOut(Code value, double exponent, string type)
    {
        IEnumerable<Code> factors = Enumerable.Repeat(value, (int)Math.Abs(exponent));
        if (exponent % 1 != 0) factors = factors.Append(Code.Call($"{type}.Sqrt", value));
        Code product = factors.Aggregate((left, right) => Code.Binary(left, "*", right, Precedence.Product));
        return exponent > 0 ? product : Code.Binary(new("1.0"), "/", product, Precedence.Product);
    }
}
