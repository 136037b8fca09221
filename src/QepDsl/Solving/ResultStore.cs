namespace QepDsl.Solving;

/// <summary>
/// Packs one worker's short result vectors into shared arrays. All workers wait while the collector moves a sweep's results,
/// and it takes longer the more objects and bytes there are.
/// </summary>
/// <param name="batchSize">The number of problems in the whole batch.</param>
internal sealed class ResultStore(int batchSize)
{
    // A vector that is kept keeps its whole array, so the large one only just reaches the heap on which nothing is moved.
    private const int SmallArray = 1000, LargeArray = 12_000;

    // That heap brings on full collections, which pay only where megabytes would be moved.
    private const int ManyEntries = 100_000;

    private double[] array = [];
    private int used;

    /// <summary>A copy of the entries.</summary>
    public Vec Keep(ReadOnlySpan<double> entries)
    {
        long expected = (long)batchSize * entries.Length;
        int arrayLength = expected < ManyEntries ? SmallArray : LargeArray;
        if (expected < SmallArray || entries.Length > arrayLength / 8) return Vec.Create(entries);
        if (array.Length - used < entries.Length) (array, used) = (GC.AllocateUninitializedArray<double>(arrayLength), 0);
        ArraySegment<double> copy = new(array, used, entries.Length);
        entries.CopyTo(copy);
        used += entries.Length;
        return Vec.Own(copy);
    }
}
