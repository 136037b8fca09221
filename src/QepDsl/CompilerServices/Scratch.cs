using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace QepDsl.CompilerServices;

/// <summary>An evaluator's temporary arrays, each made when first needed and then kept. No part of the API.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct Scratch
{
    private double[]?[]? arrays;

    /// <summary>The array of the given number, with whatever it last held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Take(int number, int length) =>
        arrays is { } made && (uint)number < (uint)made.Length && made[number] is { } array && (uint)length <= (uint)array.Length
            ? array.AsSpan(0, length)
            : Make(number, length);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Span<double> Make(int number, int length)
    {
        if (length <= 0) return [];
        if (arrays is null || arrays.Length <= number) Array.Resize(ref arrays, (2 * number) + 2);
        return arrays[number] = GC.AllocateUninitializedArray<double>(length);
    }
}
