namespace QepDsl.Solving;

/// <summary>
/// Packs one worker's short result vectors into large arrays, which the collector never moves. As arrays of their own, the
/// results of a long sweep would each be copied twice while all workers wait.
/// </summary>
internal sealed class ResultStore
{
    // Just large enough for the large object heap, since a vector that is kept keeps its whole array.
    private const int ArrayLength = 12_000, LongestPacked = ArrayLength / 8;

    private double[] array = [];
    private int used;
    private long seen;

    /// <summary>A copy of the entries. A small batch never needs a large array.</summary>
    public Vec Keep(ReadOnlySpan<double> entries)
    {
        seen += entries.Length;
        if (seen < ArrayLength || entries.Length > LongestPacked) return Vec.Create(entries);
        if (array.Length - used < entries.Length) (array, used) = (GC.AllocateUninitializedArray<double>(ArrayLength), 0);
        ArraySegment<double> copy = new(array, used, entries.Length);
        entries.CopyTo(copy);
        used += entries.Length;
        return Vec.Own(copy);
    }
}
