using QepDsl.Solving;

namespace QepDsl.Methods;

/// <summary>The default method.</summary>
internal sealed record AutomaticMethod : SolveMethod
{
    public override string Name => "Automatic";

    internal override void Solve(Run run) => throw new NotImplementedException();
}
