namespace QepDsl;

public sealed partial class Vec
{
    /// <summary>Whether every entry is at most its counterpart.</summary>
    public static bool operator <=(Vec left, Vec right) => left.Every(right, (a, b) => a <= b);

    /// <summary>Whether every entry is at most the number.</summary>
    public static bool operator <=(Vec left, double right) => left.All(a => a <= right);

    /// <summary>Whether the number is at most every entry.</summary>
    public static bool operator <=(double left, Vec right) => right.All(b => left <= b);

    /// <summary>Whether every entry is at least its counterpart.</summary>
    public static bool operator >=(Vec left, Vec right) => left.Every(right, (a, b) => a >= b);

    /// <summary>Whether every entry is at least the number.</summary>
    public static bool operator >=(Vec left, double right) => left.All(a => a >= right);

    /// <summary>Whether the number is at least every entry.</summary>
    public static bool operator >=(double left, Vec right) => right.All(b => left >= b);

    /// <summary>Whether every entry is less than its counterpart.</summary>
    public static bool operator <(Vec left, Vec right) => left.Every(right, (a, b) => a < b);

    /// <summary>Whether every entry is less than the number.</summary>
    public static bool operator <(Vec left, double right) => left.All(a => a < right);

    /// <summary>Whether the number is less than every entry.</summary>
    public static bool operator <(double left, Vec right) => right.All(b => left < b);

    /// <summary>Whether every entry is greater than its counterpart.</summary>
    public static bool operator >(Vec left, Vec right) => left.Every(right, (a, b) => a > b);

    /// <summary>Whether every entry is greater than the number.</summary>
    public static bool operator >(Vec left, double right) => left.All(a => a > right);

    /// <summary>Whether the number is greater than every entry.</summary>
    public static bool operator >(double left, Vec right) => right.All(b => left > b);

    /// <summary>Whether every entry is equal to its counterpart.</summary>
    public static bool operator ==(Vec? left, Vec? right) =>
        left is null || right is null ? ReferenceEquals(left, right) : left.Every(right, (a, b) => a == b);

    /// <summary>Whether every entry is equal to the number.</summary>
    public static bool operator ==(Vec left, double right) => left.All(a => a == right);

    /// <summary>Whether the number is equal to every entry.</summary>
    public static bool operator ==(double left, Vec right) => right.All(b => left == b);

    /// <summary>Whether some entry differs from its counterpart.</summary>
    public static bool operator !=(Vec? left, Vec? right) => !(left == right);

    /// <summary>Whether some entry differs from the number.</summary>
    public static bool operator !=(Vec left, double right) => !(left == right);

    /// <summary>Whether the number differs from some entry.</summary>
    public static bool operator !=(double left, Vec right) => !(left == right);

    private bool Every(Vec other, Func<double, double, bool> holds) =>
        Algebra.All(CommonLength(other), i => holds(entries[i], other.entries[i]));
}
