using System.ComponentModel;

namespace QepDsl.CompilerServices;

/// <summary>A problem's source text, for messages and reports. No part of the API.</summary>
/// <param name="Name">The name of the class.</param>
/// <param name="Kind">Which attribute states the equilibrium condition.</param>
/// <param name="Formula">That member's name and body on one line, shortened if long.</param>
/// <param name="Source">The members that have a role and the helpers that they call, as written.</param>
/// <param name="IsOptimized">Whether the generated code was compiled with optimisation.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Declaration(string Name, FormulaKind Kind, string Formula, string Source, bool IsOptimized = true);

/// <summary>How the equilibrium condition is stated. No part of the API.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum FormulaKind
{
    /// <summary>By f(x, y).</summary>
    Bifunction,

    /// <summary>By F(y).</summary>
    Operator,

    /// <summary>By each player's cost.</summary>
    Cost,

    /// <summary>By each player's payoff.</summary>
    Payoff,
}

/// <summary>What holds of a formula for all data. A missing flag means unproved, not false. No part of the API.</summary>
[Flags]
[EditorBrowsable(EditorBrowsableState.Never)]
public enum FormulaTraits
{
    /// <summary>Nothing is proved.</summary>
    None = 0,

    /// <summary>f(x,·) is affine.</summary>
    AffineInY = 1,

    /// <summary>∂₂f(x, y) = G(x) + ∂φ(y), so that only an affine part of f(x,·) depends on x.</summary>
    Separable = 2,

    /// <summary>F is affine, so its Jacobian is constant.</summary>
    AffineOperator = 4,

    /// <summary>The Hessian of f(x,·) is diagonal.</summary>
    DiagonalHessian = 8,

    /// <summary>f(x, x) = 0.</summary>
    ZeroOnDiagonal = 16,

    /// <summary>f(x,·) is convex.</summary>
    ConvexInY = 32,

    /// <summary><see cref="Evaluator.Diagonal"/> does not depend on the point.</summary>
    ConstantDiagonal = 64,

    /// <summary>f has no kinks, and the Hessian of f(x,·) depends on neither argument.</summary>
    ConstantHessian = 128,

    /// <summary>F takes a few passes of plain arithmetic, with no matrix, inner loop or transcendental function.</summary>
    CheapOperator = 256,

    /// <summary>F is a polynomial.</summary>
    Polynomial = 512,
}
