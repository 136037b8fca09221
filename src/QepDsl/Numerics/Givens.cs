using System.Numerics;

namespace QepDsl.Numerics;

/// <summary>Plane rotations.</summary>
internal static class Givens
{
    /// <summary>Replaces (a, b) by (c·a + s·b, c·b − s·a).</summary>
    public static void Rotate(Span<double> first, Span<double> second, double cosine, double sine)
    {
        int i = 0;
        for (; i <= first.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> a = new(first[i..]), b = new(second[i..]);
            ((cosine * a) + (sine * b)).CopyTo(first[i..]);
            ((cosine * b) - (sine * a)).CopyTo(second[i..]);
        }

        for (; i < first.Length; i++)
            (first[i], second[i]) = ((cosine * first[i]) + (sine * second[i]), (cosine * second[i]) - (sine * first[i]));
    }
}
