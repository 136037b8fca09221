namespace QepDsl;

/// <summary>A condition that the convergence theorems need. Those on f and F are meant on K(C), the union of all K(x).</summary>
public enum Hypothesis
{
    /// <summary>f(x, x) = 0.</summary>
    ZeroOnDiagonal,

    /// <summary>f(x, ·) is convex.</summary>
    Convex,

    /// <summary>⟨F(u) − F(v), u − v⟩ ≥ 0. The theorems then apply to ⟨F(x), y − x⟩, which has the same solutions as f.</summary>
    Monotone,

    /// <summary>f(u, v) + f(v, u) ≤ 0, which asks more than <see cref="Monotone"/>.</summary>
    MonotoneBifunction,

    /// <summary>⟨F(u) − F(v), u − v⟩ ≥ μ‖u − v‖² for some μ &gt; 0.</summary>
    StronglyMonotone,

    /// <summary>‖F(u) − F(v)‖ ≤ L‖u − v‖ for some L.</summary>
    Lipschitz,

    /// <summary>f is continuous.</summary>
    Continuous,

    /// <summary>For any yₙ that go to infinity, some z has f(yₙ, z) ≤ 0 from some n on.</summary>
    Coercive,

    /// <summary>C and every K(x) are closed and convex.</summary>
    ConvexSets,

    /// <summary>K(x) has a point for every x in C.</summary>
    NonEmptySets,

    /// <summary>K is closed and lower semi-continuous.</summary>
    ContinuousMap,

    /// <summary>α &lt; μ/L.</summary>
    Contraction,

    /// <summary>The nearest point of C moves no faster than y does.</summary>
    NonExpansiveProjection,

    /// <summary>S* is not empty: some point lies in every K(x), and solves the problem on their union.</summary>
    CommonSolution,
}

/// <summary>What is known of a hypothesis.</summary>
public enum Evidence
{
    /// <summary>Neither a proof nor a counterexample was found.</summary>
    Unknown,

    /// <summary>It follows from the problem's structure and data, up to rounding.</summary>
    Proved,

    /// <summary>There is a counterexample.</summary>
    Refuted,
}
