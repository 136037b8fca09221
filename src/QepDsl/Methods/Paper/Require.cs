using System.Globalization;

namespace QepDsl.Methods.Paper;

/// <summary>Checks on the settings of the paper's algorithms.</summary>
internal static class Require
{
    public static double Positive(double value, string name) =>
        value > 0 && double.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(name, value, $"{name} must be positive and finite.");

    public static double? Positive(double? value, string name) => value is { } given ? Positive(given, name) : null;

    public static T AtLeastZero<T>(T value, string name)
        where T : System.Numerics.INumber<T> =>
        value >= T.Zero && T.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(name, value, $"{name} must be zero or more.");

    /// <summary>A term of a positive sequence. Any but the first may have underflowed to zero, as e⁻ᵏ does.</summary>
    public static double Term(Func<int, double> sequence, int index, string name)
    {
        double value = sequence(index);
        if (double.IsFinite(value) && (value > 0 || (value == 0 && index > 1))) return value;
        string message = string.Create(CultureInfo.InvariantCulture, $"{name}({index}) is {value}, but must be positive and finite.");
        throw new ArgumentOutOfRangeException(name, message);
    }
}
