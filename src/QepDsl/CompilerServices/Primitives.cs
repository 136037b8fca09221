using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace QepDsl.CompilerServices;

/// <summary>
/// Small operations for generated code. None throws: generated code may compute a value before the test that guards it,
/// and the indices that matter were checked when the data was read. No part of the API.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Primitives
{
    private static double discarded;

    /// <summary>An entry, or zero outside the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T? At<T>(this ReadOnlySpan<T> entries, int index) => (uint)index < (uint)entries.Length ? entries[index] : default;

    /// <summary>An entry, or zero outside the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(this Span<double> entries, int index) => (uint)index < (uint)entries.Length ? entries[index] : 0;

    /// <summary>An entry to write to. Outside the span, it is one that nobody reads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Cell(Span<double> entries, int index) =>
        ref (uint)index < (uint)entries.Length ? ref entries[index] : ref discarded;

    /// <summary>The first entries, or all if there are fewer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<double> Head(ReadOnlySpan<double> entries, int count) =>
        (uint)count < (uint)entries.Length ? entries[..count] : entries;

    /// <summary>⌈a / b⌉, and zero unless b is positive.</summary>
    public static int CeilingQuotient(int a, int b) => b <= 0 ? 0 : (a / b) + (a % b > 0 ? 1 : 0);

    /// <summary>The derivative of the logarithm, undefined where the logarithm is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LogSlope(double value) => value < 0 ? double.NaN : 1 / Math.Abs(value);

    /// <summary>The derivative of the logarithm, undefined where the logarithm is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes LogSlope<TLanes>(TLanes value)
        where TLanes : struct, ILanes<TLanes> => TLanes.Where(TLanes.Less(value, 0.0), double.NaN, 1.0 / TLanes.Abs(value));

    /// <summary>All lanes or none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Mask<TLanes>(bool condition)
        where TLanes : struct, ILanes<TLanes> => condition ? ~default(TLanes) : default;
}
