using QepDsl.Numerics;

namespace QepDsl.Projections.Programs;

/// <summary>Farkas's lemma: a set is empty if some weighted sum of its rows cannot hold anywhere within the bounds.</summary>
internal sealed class EmptinessProof(QuadraticProgram program)
{
    private const double Negligible = 1e-10;

    private double[] weights = [], normal = [], sizes = [];

    /// <summary>Tries a guess at the weights. If they prove emptiness, they become the program's multipliers and forces.</summary>
    public bool Holds(ReadOnlySpan<double> guess) => Holds(guess, 1e-12) || Holds(guess, 1e-7) || Holds(guess, 1e-3);

    /// <summary>Weights below a share of the largest are taken for noise.</summary>
    private bool Holds(ReadOnlySpan<double> guess, double noise)
    {
        double largest = Vectors.Largest(guess), excess = 0, terms = 0;
        if (!(largest > 0 && double.IsFinite(largest))) return false;
        Span<double> shares = Buffers.Filled(ref weights, program.RowCount, 0), sum = Buffers.Filled(ref normal, program.Size, 0);
        Buffers.Filled(ref sizes, program.Size, 0);
        for (int row = 0; row < shares.Length; row++)
        {
            double share = guess[row] / largest;
            if (!((program.Rows[row].IsEquality ? Math.Abs(share) : share) > noise)) continue;
            shares[row] = share;
            excess -= share * program.Rows[row].Limit;
            terms += Math.Abs(share * program.Rows[row].Limit);
            ReadOnlySpan<int> columns = program.Columns(row);
            ReadOnlySpan<double> values = program.Values(row);
            for (int k = 0; k < columns.Length; k++)
            {
                sum[columns[k]] += share * values[k];
                sizes[columns[k]] += Math.Abs(share * values[k]);
            }
        }

        for (int j = 0; j < sum.Length; j++)
        {
            // A coefficient that cancels is taken for zero, and what is left of it must not explain the excess.
            bool hasCancelled = Math.Abs(sum[j]) <= Negligible * (sizes[j] > 1e-6 ? 1 : sizes[j]);
            double term = sum[j] * (hasCancelled ? program.Solution[j] : sum[j] > 0 ? program.Lower[j] : program.Upper[j]);
            excess += hasCancelled ? -100 * Math.Abs(term) : term;
            terms += Math.Abs(term);
            sum[j] = hasCancelled ? 0 : -sum[j];
        }

        if (!(excess > (Rounding.Loose * terms) + (4 * program.Gap))) return false;
        shares.CopyTo(program.Multipliers);
        sum.CopyTo(program.Forces);
        return true;
    }
}
