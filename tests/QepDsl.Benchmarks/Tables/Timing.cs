using System.Diagnostics;

namespace QepDsl.Benchmarks.Tables;

internal static class Timing
{
    /// <summary>The least time of one call, in seconds, as the baseline takes it. The first calls also warm the JIT.</summary>
    public static double Least(Action work, double seconds = 1.5)
    {
        double least = double.PositiveInfinity;
        Stopwatch total = Stopwatch.StartNew();
        for (int call = 0; call < 3 || total.Elapsed.TotalSeconds < seconds; call++)
        {
            long begin = Stopwatch.GetTimestamp();
            work();
            least = Math.Min(least, (Stopwatch.GetTimestamp() - begin) / (double)Stopwatch.Frequency);
        }

        return least;
    }

    /// <summary>The two take turns, so that a slow spell of the machine falls on both.</summary>
    public static (double First, double Second) LeastOfEach(Action first, Action second)
    {
        (double First, double Second)[] turns = [.. Enumerable.Range(0, 6).Select(_ => (Least(first, 0.5), Least(second, 0.5)))];
        return (turns.Min(turn => turn.First), turns.Min(turn => turn.Second));
    }

    /// <summary>The share of repeated work's time for which the garbage collector stops all threads.</summary>
    public static double CollectorShare(Action work)
    {
        (TimeSpan paused, Stopwatch total) = (GC.GetTotalPauseDuration(), Stopwatch.StartNew());
        Least(work);
        return (GC.GetTotalPauseDuration() - paused) / total.Elapsed;
    }

    public static long Allocated(Action work)
    {
        long before = GC.GetTotalAllocatedBytes(precise: true);
        work();
        return GC.GetTotalAllocatedBytes(precise: true) - before;
    }

    public static string Text(double seconds) => seconds switch
    {
        < 0.9995e-6 => $"{seconds * 1e9:G3} ns",
        < 0.9995e-3 => $"{seconds * 1e6:G3} µs",
        < 0.9995 => $"{seconds * 1e3:G3} ms",
        _ => $"{seconds:G3} s",
    };

    public static void Header(params string[] columns)
    {
        Console.WriteLine();
        Row(columns);
        Console.WriteLine($"|{string.Concat(columns.Select(_ => "---|"))}");
    }

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
