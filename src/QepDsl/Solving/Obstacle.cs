namespace QepDsl.Solving;

/// <summary>What made the last move, projection or evaluation fail.</summary>
internal enum Obstacle
{
    None,
    FeasibleSet,
    ConstraintMap,
    Formula,
}
