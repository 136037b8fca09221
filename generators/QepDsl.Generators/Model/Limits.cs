namespace QepDsl.Generators.Model;

/// <summary>How large a problem's source may be. The manual states the same figures.</summary>
internal static class Limits
{
    /// <summary>C# operations read, counting a helper at each call.</summary>
    public const int Operations = 200_000;

    /// <summary>Nodes, derivatives included.</summary>
    public const int Nodes = 2_000_000;

    /// <summary>The longest chain of operations that each need the one before.</summary>
    public const int Depth = 30_000;

    /// <summary>Sums and loops within one another.</summary>
    public const int NestedLoops = 8;

    /// <summary>Entries of a local array that are followed one by one.</summary>
    public const int ListedEntries = 4096;

    /// <summary>Rounds of a loop with constant bounds that is written out because it is no sum.</summary>
    public const int UnrolledRounds = 200;

    /// <summary>A loop that is known to have fewer rounds is not worth SIMD.</summary>
    public const int FewestRoundsOnLanes = 8;
}

internal sealed class LimitException() : Exception("A formula exceeds the generator's limits.");
