using System.Numerics.Tensors;
using QepDsl.CompilerServices;

namespace QepDsl.Tests.Published;

/// <summary>A problem with f multiplied by a number, so that each published one need be declared only once.</summary>
internal sealed class ScaledProblem(IQepProblem problem, double scale) : IQepProblem
{
    public Evaluator CreateEvaluator() => new Scaled(problem.CreateEvaluator(), scale);

    public void ReadData(Evaluator evaluator) => problem.ReadData(((Scaled)evaluator).Inner);

    private sealed class Scaled(Evaluator inner, double scale) : Evaluator
    {
        public Evaluator Inner => inner;
        public override Declaration Declaration => inner.Declaration;
        public override FormulaTraits Traits => inner.Traits;
        public override int Dimension => inner.Dimension;
        public override int SlopeCount => inner.SlopeCount;
        public override SetEvaluator? ConstraintMap => inner.ConstraintMap;

        public override double Bifunction(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => scale * inner.Bifunction(x, y);

        public override void ChooseSlopes(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> slopes) => inner.ChooseSlopes(x, y, slopes);

        public override void DescribeSlopes(ISlopeSets sets) => inner.DescribeSlopes(sets);

        public override void Apply(ReadOnlySpan<double> point, Span<double> result)
        {
            inner.Apply(point, result);
            Scale(result);
        }

        public override void ApplyJacobian(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> result)
        {
            inner.ApplyJacobian(point, direction, result);
            Scale(result);
        }

        public override void ApplyTransposedJacobian(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> result)
        {
            inner.ApplyTransposedJacobian(point, direction, result);
            Scale(result);
        }

        public override void Diagonal(ReadOnlySpan<double> point, Span<double> result)
        {
            inner.Diagonal(point, result);
            Scale(result);
        }

        public override void Subgradient(ReadOnlySpan<double> x, ReadOnlySpan<double> point, Span<double> result)
        {
            inner.Subgradient(x, point, result);
            Scale(result);
        }

        public override void SubgradientJacobian(ReadOnlySpan<double> x, ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> result)
        {
            inner.SubgradientJacobian(x, point, direction, result);
            Scale(result);
        }

        private void Scale(Span<double> values) => TensorPrimitives.Multiply(values, scale, values);
    }
}
