namespace QepDsl;

/// <summary>Marks a partial class as a problem, for which evaluators and <c>Solve</c> are generated.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class QepProblemAttribute : Attribute;

/// <summary>Marks the <see cref="int"/> constant, field or property that gives the length of y.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class DimensionAttribute : Attribute;

/// <summary>Marks the length of x, where a <see cref="DistanceAttribute"/> gives x coordinates of its own.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class FeasibleDimensionAttribute : Attribute;

/// <summary>Marks the <c>int[]</c> of each player's number of variables, in order. Without it, each has one.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class PlayersAttribute : Attribute;

/// <summary>Marks <c>bool C(Vec x)</c>, true on the set C. Without it, C is the whole space.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class FeasibleSetAttribute : Attribute;

/// <summary>Marks <c>bool K(Vec x, Vec y)</c>, true when y is in K(x). Without it, K(x) is the whole space.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ConstraintMapAttribute : Attribute;

/// <summary>Marks <c>double f(Vec x, Vec y)</c>, which is zero at y = x and convex in y.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class BifunctionAttribute : Attribute;

/// <summary>Marks <c>Vec F(Vec y)</c>, the operator of a variational inequality.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class OperatorAttribute : Attribute;

/// <summary>Marks <c>double Cost(int player, Vec y)</c>, which each player minimises over its own variables.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class CostAttribute : Attribute;

/// <summary>Marks <c>double Payoff(int player, Vec y)</c>, which each player maximises over its own variables.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PayoffAttribute : Attribute;

/// <summary>
/// Marks <c>double Distance(Vec x, Vec y)</c>, a strictly convex quadratic in x that replaces ‖x − y‖² in
/// "the point of C nearest to y".
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class DistanceAttribute : Attribute;
