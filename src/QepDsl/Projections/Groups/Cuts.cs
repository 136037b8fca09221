using QepDsl.Projections.Programs;

namespace QepDsl.Projections.Groups;

/// <summary>Tangent half-spaces of a group's curved rows. A convex row lies above its tangents, so each contains the set.</summary>
internal sealed class Cuts(Group group)
{
    // A cut this close in angle to a newer one adds nothing, and would make the answer only as exact as its own anchor.
    private const double SameDirection = 1e-5;

    private Cut[] cuts = [];
    private double[] normals = [];
    private int count, used;

    public void Clear() => count = used = 0;

    /// <summary>
    /// Takes the tangents at the present point. Drops the cuts that they supersede, those long idle, and those that lie
    /// above their row, as they can only if it is not convex.
    /// </summary>
    public void Renew(ReadOnlySpan<int> rows, ReadOnlySpan<double> values, Span<double> inherited, int lifetime)
    {
        int kept = 0;
        used = 0;
        foreach (int row in rows) inherited[row] = 0;
        for (int index = 0; index < count; index++)
        {
            Cut cut = cuts[index];
            if (IsSuperseded(cut)) inherited[cut.Row] += cut.Multiplier;
            else if (cut.Idle <= lifetime && !IsAbove(cut, values[cut.Row])) cuts[kept++] = cut with { Start = Store(Normal(cut)) };
        }

        count = kept;
        foreach (int row in rows)
        {
            ReadOnlySpan<double> gradient = group.Model.Gradients.Values(row);
            double length = Rounding.Length(gradient);
            if (!(length > 0 && double.IsFinite(length + values[row]))) continue;
            Buffers.Reserve(ref cuts, count + 1);
            var cut = new Cut(row, Store(gradient), length, 0, inherited[row], lifetime);
            cuts[count++] = cut with { Offset = values[row] - Evaluate(cut, out _) };
        }
    }

    public void WriteTo(QuadraticProgram program)
    {
        foreach (Cut cut in cuts.AsSpan(0, count))
        {
            ReadOnlySpan<int> columns = group.Model.Gradients.Columns(cut.Row);
            ReadOnlySpan<double> normal = Normal(cut);
            for (int entry = 0; entry < columns.Length; entry++)
            {
                if (group.Owns(columns[entry])) program.AddEntry(group.Place(columns[entry]), normal[entry]);
            }

            program.EndRow(cut.Offset, isEquality: false, cut.Row);
            program.Multipliers[^1] = cut.Multiplier;
        }
    }

    /// <summary>Notes which cuts the solved program leaned on, and writes the force that each row bore.</summary>
    public void ReadFrom(QuadraticProgram program, ReadOnlySpan<int> rows, Span<double> loads)
    {
        ReadOnlySpan<double> multipliers = program.Multipliers[^count..];
        foreach (int row in rows) loads[row] = 0;
        for (int index = 0; index < count; index++)
        {
            cuts[index] = cuts[index] with { Multiplier = multipliers[index], Idle = multipliers[index] > 0 ? 0 : cuts[index].Idle + 1 };
            loads[cuts[index].Row] += multipliers[index];
        }
    }

    private ReadOnlySpan<double> Normal(Cut cut) => normals.AsSpan(cut.Start, group.Model.Gradients.Columns(cut.Row).Length);

    private int Store(ReadOnlySpan<double> normal)
    {
        Buffers.Reserve(ref normals, used + normal.Length);
        normal.CopyTo(normals.AsSpan(used));
        used += normal.Length;
        return used - normal.Length;
    }

    private double Evaluate(Cut cut, out double size)
    {
        ReadOnlySpan<int> columns = group.Model.Gradients.Columns(cut.Row);
        ReadOnlySpan<double> normal = Normal(cut), y = group.Request.Result;
        double value = cut.Offset, lost = 0;
        size = Math.Abs(value);
        for (int entry = 0; entry < columns.Length; entry++)
        {
            double term = (normal[entry] * y[columns[entry]]) - lost, total = value + term;
            (lost, value, size) = (total - value - term, total, size + Math.Abs(term));
        }

        return value;
    }

    private bool IsAbove(Cut cut, double rowValue) => Evaluate(cut, out double size) - rowValue > 1e-11 * (size + cut.Length);

    private bool IsSuperseded(Cut cut)
    {
        ReadOnlySpan<double> normal = Normal(cut), gradient = group.Model.Gradients.Values(cut.Row);
        double length = Rounding.Length(gradient), square = 0;
        for (int entry = 0; entry < normal.Length; entry++)
        {
            double difference = (normal[entry] / cut.Length) - (gradient[entry] / length);
            square += difference * difference;
        }

        return square < SameDirection * SameDirection;
    }

    /// <summary>The half-space normal·y + Offset ≤ 0, with its multiplier at unit length and the number of programs since it had one.</summary>
    private readonly record struct Cut(int Row, int Start, double Length, double Offset, double Multiplier, int Idle);
}
