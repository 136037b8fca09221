using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using QepDsl.CompilerServices;

namespace QepDsl.Numerics;

/// <summary>The passes over vectors that <see cref="TensorPrimitives"/> lacks.</summary>
internal static class Vectors
{
    public static bool IsFinite(ReadOnlySpan<double> values) => values.IsEmpty || TensorPrimitives.IsFiniteAll(values);

    /// <summary>The greatest magnitude: zero if there is no entry, and NaN if any is.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        if (values.Length > 16) return Math.Abs(TensorPrimitives.MaxMagnitude(values));
        double largest = 0;
        foreach (double value in values) largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    public static int IndexOfNonFinite(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i])) return i;
        }

        return -1;
    }

    /// <summary>Raises each floor to the magnitude of its counterpart, if that is finite.</summary>
    public static void RaiseToMagnitudes(Span<double> floors, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < floors.Length; i++)
        {
            if (double.IsFinite(values[i])) floors[i] = double.MaxNative(floors[i], Math.Abs(values[i]));
        }
    }

    /// <summary>
    /// In one pass, the least over i of the greater of two magnitudes, and the greatest magnitude in each vector. An entry of
    /// the first that is not finite counts as zero.
    /// </summary>
    public static (double LeastOfGreater, double First, double Second) Extremes(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        Lanes.AreWide ? Extremes<WideLanes>(first, second) : Extremes<NativeLanes>(first, second);

    [MethodImpl(Lanes.Kernel)]
    private static (double LeastOfGreater, double First, double Second) Extremes<TLanes>(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
        where TLanes : struct, ILanes<TLanes>
    {
        double least = double.PositiveInfinity, ofFirst = 0, ofSecond = 0;
        int i = 0;
        if (first.Length >= TLanes.Count)
        {
            TLanes leasts = least, firsts = default, seconds = default;
            for (; i <= first.Length - TLanes.Count; i += TLanes.Count)
            {
                TLanes one = TLanes.Abs(TLanes.Load(first, i)), other = TLanes.Abs(TLanes.Load(second, i));
                one &= TLanes.Less(one, least);
                leasts = TLanes.MinNative(leasts, TLanes.MaxNative(one, other));
                firsts = TLanes.MaxNative(firsts, one);
                seconds = TLanes.MaxNative(seconds, other);
            }

            (least, ofFirst, ofSecond) = (-Lanes.Greatest(-leasts), Lanes.Greatest(firsts), Lanes.Greatest(seconds));
        }

        for (; i < first.Length; i++)
        {
            double one = double.IsFinite(first[i]) ? Math.Abs(first[i]) : 0, other = Math.Abs(second[i]);
            least = double.MinNative(least, double.MaxNative(one, other));
            (ofFirst, ofSecond) = (double.MaxNative(ofFirst, one), double.MaxNative(ofSecond, other));
        }

        return (least, ofFirst, ofSecond);
    }
}
