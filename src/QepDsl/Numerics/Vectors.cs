using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using QepDsl.CompilerServices;

namespace QepDsl.Numerics;

/// <summary>The passes over vectors that <see cref="TensorPrimitives"/> lacks.</summary>
internal static class Vectors
{
    public static bool IsFinite(ReadOnlySpan<double> values) => values.IsEmpty || TensorPrimitives.IsFiniteAll(values);

    /// <summary>The greatest magnitude; zero if there is none.</summary>
    public static double Largest(ReadOnlySpan<double> values) => values.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(values));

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

    /// <summary>The least over i of max(|firstᵢ|, |secondᵢ|), where a first entry that is not finite counts as zero.</summary>
    public static double LeastOfGreaterMagnitudes(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        Lanes.AreWide ? LeastOfGreaterMagnitudes<WideLanes>(first, second) : LeastOfGreaterMagnitudes<NativeLanes>(first, second);

    [MethodImpl(Lanes.Kernel)]
    private static double LeastOfGreaterMagnitudes<TLanes>(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
        where TLanes : struct, ILanes<TLanes>
    {
        double least = double.PositiveInfinity;
        int i = 0;
        if (first.Length >= TLanes.Count)
        {
            TLanes leasts = least;
            for (; i <= first.Length - TLanes.Count; i += TLanes.Count)
            {
                TLanes sizes = TLanes.Abs(TLanes.Load(first, i));
                leasts = TLanes.MinNative(leasts, TLanes.MaxNative(sizes & TLanes.Less(sizes, least), TLanes.Abs(TLanes.Load(second, i))));
            }

            least = -Lanes.Greatest(-leasts);
        }

        for (; i < first.Length; i++)
            least = double.MinNative(least, double.MaxNative(double.IsFinite(first[i]) ? Math.Abs(first[i]) : 0, Math.Abs(second[i])));
        return least;
    }
}
