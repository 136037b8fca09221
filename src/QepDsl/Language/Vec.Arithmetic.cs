namespace QepDsl;

public sealed partial class Vec
{
    /// <summary>The vector itself.</summary>
    public static Vec operator +(Vec vector) => vector;

    /// <summary>Negates every entry.</summary>
    public static Vec operator -(Vec vector) => vector.Map(a => -a);

    /// <summary>The entrywise sum.</summary>
    public static Vec operator +(Vec left, Vec right) => left.Zip(right, (a, b) => a + b);

    /// <summary>The sum of each entry and a number.</summary>
    public static Vec operator +(Vec left, double right) => left.Map(a => a + right);

    /// <summary>The sum of a number and each entry.</summary>
    public static Vec operator +(double left, Vec right) => right.Map(b => left + b);

    /// <summary>The entrywise difference.</summary>
    public static Vec operator -(Vec left, Vec right) => left.Zip(right, (a, b) => a - b);

    /// <summary>The difference of each entry and a number.</summary>
    public static Vec operator -(Vec left, double right) => left.Map(a => a - right);

    /// <summary>The difference of a number and each entry.</summary>
    public static Vec operator -(double left, Vec right) => right.Map(b => left - b);

    /// <summary>The entrywise product.</summary>
    public static Vec operator *(Vec left, Vec right) => left.Zip(right, (a, b) => a * b);

    /// <summary>The product of each entry and a number.</summary>
    public static Vec operator *(Vec left, double right) => left.Map(a => a * right);

    /// <summary>The product of a number and each entry.</summary>
    public static Vec operator *(double left, Vec right) => right.Map(b => left * b);

    /// <summary>The entrywise quotient.</summary>
    public static Vec operator /(Vec left, Vec right) => left.Zip(right, (a, b) => a / b);

    /// <summary>The quotient of each entry and a number.</summary>
    public static Vec operator /(Vec left, double right) => left.Map(a => a / right);

    /// <summary>The quotient of a number and each entry.</summary>
    public static Vec operator /(double left, Vec right) => right.Map(b => left / b);

    // Declared here and not on Mat, so that a double[,] or a Math.NET matrix converts on its way in.

    /// <summary>The product of a matrix and a column vector.</summary>
    public static Vec operator *(Mat left, Vec right) => left.Times(right);

    /// <summary>The product of a row vector and a matrix.</summary>
    public static Vec operator *(Vec left, Mat right) => right.Transpose().Times(left);
}
