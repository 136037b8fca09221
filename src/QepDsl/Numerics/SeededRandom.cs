namespace QepDsl.Numerics;

/// <summary>Steele, Lea and Flood's SplitMix64. Unlike <see cref="Random"/>, it allocates nothing and never changes its sequence.</summary>
internal struct SeededRandom(int seed)
{
    private ulong state = (ulong)seed;

    /// <summary>Uniform on [0, 1).</summary>
    public double Next()
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return (long)((bits ^ (bits >> 31)) >> 11) * (1.0 / (1L << 53));
    }

    /// <summary>Either sign, with a magnitude between ½ and 1, so that a probe neither misses a term nor cancels exactly.</summary>
    public double NextSigned()
    {
        double centred = Next() - 0.5;
        return centred + Math.CopySign(0.5, centred);
    }
}
