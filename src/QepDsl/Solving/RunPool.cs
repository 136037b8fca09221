namespace QepDsl.Solving;

/// <summary>Keeps runs between plain solves: a small one for each thread, and large ones only while they are in demand.</summary>
internal static class RunPool
{
    private const long LargestKeptForEver = 1 << 19;

    private static readonly TimeSpan IdleTime = TimeSpan.FromSeconds(10);

    [ThreadStatic]
    private static Holder? holder;

    /// <summary>A run for this thread alone. A solve that an observer starts gets a new one.</summary>
    public static Run Rent() => holder is null ? new() : Interlocked.Exchange(ref holder.Run, null) ?? new();

    public static void Return(Run run)
    {
        Holder mine = holder ??= new();
        Volatile.Write(ref mine.Run, run);
        if (run.Memory.Capacity > LargestKeptForEver) mine.DropWhenIdle();
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The timer lives as long as its thread.")]
    private sealed class Holder
    {
        public Run? Run;

        private Timer? timer;

        public void DropWhenIdle()
        {
            timer ??= new(static state => Volatile.Write(ref ((Holder)state!).Run, null), this, Timeout.Infinite, Timeout.Infinite);
            timer.Change(IdleTime, Timeout.InfiniteTimeSpan);
        }
    }
}
