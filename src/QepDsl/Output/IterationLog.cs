using System.Globalization;

namespace QepDsl;

/// <summary>A ready observer that writes a table of the iterations.</summary>
public static class IterationLog
{
    private const string Heading = "iteration  evaluations   residual  y";
    private const int ShownEntries = 4;

    /// <summary>
    /// Makes a <see cref="SolveOptions.Observer"/> that writes a heading at the start of each solve, and then each iteration's
    /// number, evaluations, residual and first entries of y, in any culture alike. Solves on several threads may share it.
    /// </summary>
    /// <param name="writer">Where the lines go. It is flushed after each, so that a file can be followed.</param>
    /// <param name="every">Writes only the iterations whose number is a multiple of this.</param>
    public static Action<Iteration> To(TextWriter writer, int every = 1)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(every);
        Lock writing = new();
        return iteration =>
        {
            if (iteration.Number % every != 0) return;
            string line = Line(iteration);
            lock (writing)
            {
                if (iteration.Number == 0) writer.WriteLine(Heading);
                writer.WriteLine(line);
                writer.Flush();
            }
        };
    }

    private static string Line(Iteration iteration)
    {
        Vec shown = Vec.Create(iteration.Y[..Math.Min(iteration.Y.Length, ShownEntries)]);
        string y = shown.Length == iteration.Y.Length ? shown.ToString() : $"{shown.ToString()[..^1]}, …)";
        return string.Create(CultureInfo.InvariantCulture, $"{iteration.Number,9}  {iteration.Evaluations,11}  {iteration.Residual,9:0.00e+00}  {y}");
    }
}
