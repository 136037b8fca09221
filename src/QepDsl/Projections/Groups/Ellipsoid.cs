using System.Numerics.Tensors;
using QepDsl.CompilerServices;
using QepDsl.Numerics;

namespace QepDsl.Projections.Groups;

/// <summary>
/// A group whose one row is yᵀQy + 2b·y + c ≤ 0 or the root of such a form, with Q positive definite. Along Q's
/// eigenvectors it is an <see cref="AlignedEllipsoid"/>.
/// </summary>
internal sealed class Ellipsoid(Group group)
{
    // Beyond this ratio of eigenvalues, the centre is too uncertain to project from.
    private const double WorstCondition = 1e7;

    private double[] axes = [], eigenvalues = [], centre = [], rotated = [], projected = [], steps = [], offsets = [];
    private double[] direction = [], product = [], rowWeights = [], fingerprint = [];
    private double squaredRadius, factor, multiplier;
    private int movesSeen;
    private bool isDefinite;

    private SetModel Model => group.Model;

    private int Row => group.Rows[0];

    private int Size => group.Variables.Length;

    private bool IsProbed => Model.Kind(Row) == ConstraintKind.Quadratic;

    public void Reset() => (movesSeen, multiplier) = (0, 0);

    /// <summary>Returns null unless the set is a proper ellipsoid, the metric is round and the bounds do not matter.</summary>
    public ProjectionOutcome? Project()
    {
        double step = group.CommonStep();
        if (double.IsNaN(step)) return null;
        if (movesSeen != Model.Moves) Place();
        if (!isDefinite || !(squaredRadius > 0 && double.IsFinite(squaredRadius))) return null;

        ReadOnlySpan<int> variables = group.Variables;
        Span<double> offset = Buffers.Take(ref offsets, Size), point = Buffers.Take(ref rotated, Size);
        Span<double> result = Buffers.Take(ref projected, Size);
        for (int k = 0; k < offset.Length; k++) offset[k] = group.Request.Point[variables[k]] - centre[k];
        for (int k = 0; k < offset.Length; k++) point[k] = TensorPrimitives.Dot(Axis(k), offset);
        var aligned = new AlignedEllipsoid
        {
            Weights = eigenvalues.AsSpan(0, Size),
            Steps = Buffers.Filled(ref steps, Size, step),
            SquaredRadius = squaredRadius,
            Uncertainty = 0,
        };
        if (aligned.Project(point, result, ref multiplier) != ProjectionOutcome.Ok) return null;

        centre.AsSpan(0, Size).CopyTo(offset);
        for (int k = 0; k < offset.Length; k++) TensorPrimitives.MultiplyAdd(Axis(k), result[k], offset, offset);
        for (int k = 0; k < offset.Length; k++)
            group.Request.Result[variables[k]] = multiplier == 0 ? group.Request.Point[variables[k]] : offset[k];
        group.Request.Multipliers[Row] = multiplier / factor;
        return group.AcceptIfWithinBounds();
    }

    private Span<double> Axis(int k) => axes.AsSpan(k * Size, Size);

    private void Place()
    {
        bool isNew = (IsProbed ? HasProbedMatrixChanged() : !Model.HasFixedCoefficients) || movesSeen == 0;
        movesSeen = Model.Moves;
        if (isNew) Decompose();
        squaredRadius = double.NaN;
        if (!isDefinite || !(IsProbed || Model.Norms.IsRegular(Row))) return;

        // Newton's step to the centre is exact but for rounding, which a second step removes.
        Span<double> middle = Buffers.Filled(ref centre, Size, 0), slope = Buffers.Take(ref offsets, Size);
        for (int round = 0; round < 2; round++)
        {
            Measure(slope);
            for (int k = 0; k < Size; k++)
                TensorPrimitives.MultiplyAdd(Axis(k), -TensorPrimitives.Dot(Axis(k), slope) / eigenvalues[k], middle, middle);
        }

        double least = Measure(slope);
        if (IsProbed)
        {
            (squaredRadius, factor) = (-least, 2);
            return;
        }

        double scale = Model.Norms.Scale(Row), limit = -Model.Norms.Offset(Model.Norms.Remainder(Row)) / scale;
        (squaredRadius, factor) =
            Model.Kind(Row) == ConstraintKind.Norm ? ((limit * Math.Abs(limit)) - least, scale / limit) : (limit - least, 2 * scale);
    }

    private void Decompose()
    {
        Span<double> matrix = Buffers.Filled(ref axes, Size * Size, 0), values = Buffers.Take(ref eigenvalues, Size);
        if (IsProbed) ProbeMatrix();
        else AssembleMatrix();
        isDefinite = Cholesky.Factor(matrix, Size) && Cholesky.Diagonalise(matrix, values)
            && TensorPrimitives.Max<double>(values) <= WorstCondition * TensorPrimitives.Min<double>(values);
    }

    private void AssembleMatrix()
    {
        NormRows norms = Model.Norms;
        for (int term = norms.Remainder(Row) + 1; term < norms.End(Row); term++)
        {
            ReadOnlySpan<int> columns = norms.Columns(term);
            ReadOnlySpan<double> values = norms.Values(term);
            for (int first = 0; first < columns.Length; first++)
            {
                Span<double> line = Axis(group.Place(columns[first]));
                for (int second = 0; second < columns.Length; second++)
                    line[group.Place(columns[second])] += norms.Weight(term) * values[first] * values[second];
            }
        }
    }

    private void ProbeMatrix()
    {
        for (int k = 0; k < Size; k++)
        {
            Buffers.Filled(ref direction, Model.Dimension, 0)[group.Variables[k]] = 1;
            Probe(Axis(k));
        }
    }

    /// <summary>Compares Q's product with one irregular vector to the last.</summary>
    private bool HasProbedMatrixChanged()
    {
        Span<double> probe = Buffers.Filled(ref direction, Model.Dimension, 0), image = Buffers.Take(ref offsets, Size);
        foreach (int j in group.Variables) probe[j] = Math.Sin(1.0 + ((double)j * j));
        Probe(image);
        bool hasChanged = movesSeen == 0 || !image.SequenceEqual(fingerprint.AsSpan(0, Size));
        Buffers.Copy(ref fingerprint, image);
        return hasChanged;
    }

    /// <summary>Writes Q times the direction.</summary>
    private void Probe(Span<double> image)
    {
        Buffers.Filled(ref rowWeights, Model.RowCount, 0)[Row] = 0.5;
        Model.Set!.WeightedGradientDerivative(
            Model.X, Model.Origin(Model.Dimension), rowWeights.AsSpan(0, Model.RowCount), Model.Origin(Model.X.Length),
            direction.AsSpan(0, Model.Dimension), Buffers.Take(ref product, Model.Dimension));
        for (int k = 0; k < image.Length; k++) image[k] = product[group.Variables[k]];
    }

    /// <summary>The quadratic form at the centre, and half its gradient.</summary>
    private double Measure(Span<double> slope)
    {
        if (IsProbed)
        {
            Span<double> y = Buffers.Filled(ref direction, Model.Dimension, 0);
            for (int k = 0; k < Size; k++) y[group.Variables[k]] = centre[k];
            Model.Set!.WeightedGradient(Model.X, y, rowWeights.AsSpan(0, Model.RowCount), product.AsSpan(0, Model.Dimension));
            for (int k = 0; k < Size; k++) slope[k] = product[group.Variables[k]];
            return Model.Evaluate(y)[Row];
        }

        NormRows norms = Model.Norms;
        double total = 0;
        slope.Clear();
        for (int function = norms.Remainder(Row); function < norms.End(Row); function++)
        {
            ReadOnlySpan<int> columns = norms.Columns(function);
            ReadOnlySpan<double> values = norms.Values(function);
            bool isTerm = function > norms.Remainder(Row);
            double value = isTerm ? norms.Offset(function) : 0;
            for (int entry = 0; entry < columns.Length; entry++) value += values[entry] * centre[group.Place(columns[entry])];
            double pull = isTerm ? norms.Weight(function) * value : 0.5 / norms.Scale(Row);
            total += isTerm ? pull * value : 2 * pull * value;
            for (int entry = 0; entry < columns.Length; entry++) slope[group.Place(columns[entry])] += pull * values[entry];
        }

        return total;
    }
}
