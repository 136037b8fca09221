namespace QepDsl.Generators.Tests;

public class SnapshotTests
{
    [Theory]
    [MemberData(nameof(Declarations.Names), MemberType = typeof(Declarations))]
    public Task Generated_code(string name)
    {
        Generated generated = Generated.FromMembers(Declarations.ByName[name]);
        new Specification(generated.Create(19)).Check(hasExactDiagonal: true);
        Assert.Equal(SolveStatus.Solved, generated.Create(19).Solve().Status);
        return Verifier.Verify(generated.Code).UseDirectory("Snapshots").UseFileName(name);
    }
}
