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

    /// <summary>
    /// The mean time of each piece of work, collections included. They take turns, so that a slow spell of the machine falls on
    /// all. Least times would not do: one core is far likelier to be undisturbed than two.
    /// </summary>
    public static double[] MeanOfEach(params Action[] works)
    {
        const int Turns = 40;
        Array.ForEach(works, work => Least(work, 0.5));
        double[] means = new double[works.Length];
        for (int turn = 0; turn < Turns * works.Length; turn++)
        {
            long begin = Stopwatch.GetTimestamp();
            int calls = 0;
            for (; Stopwatch.GetElapsedTime(begin).TotalSeconds < 0.15; calls++) works[turn % works.Length]();
            means[turn % works.Length] += Stopwatch.GetElapsedTime(begin).TotalSeconds / calls / Turns;
        }

        return means;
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
