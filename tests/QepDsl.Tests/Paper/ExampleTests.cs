using PaperExamples;
using static QepDsl.Tests.Paper.Check;

namespace QepDsl.Tests.Paper;

public class ExampleTests
{
    private static readonly Vec Answer2 = [0.0965529281, -0.2685540930, -0.2658286218, 0.0744675714, 0.1092500510];

    public static TheoryData<string> Methods => ["default", "2", "3", "3 with 4"];

    [Fact]
    public void Every_row_of_the_tables_reaches_its_right_answer()
    {
        Assert.Equal([1, 6, 1, 5, 5, 5], Experiments.All.Select(experiment => experiment.Trials.Count));
        Assert.All(Experiments.All.SelectMany(experiment => experiment.Trials), trial =>
        {
            Solution solution = trial.Solve();
            Assert.True(solution.Status == SolveStatus.Solved && trial.Error(solution) <= 10 * trial.Options.Tolerance, $"{trial.Label}\n{solution}");
        });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Example_1_has_a_projected_solution_and_no_classical_one(string method)
    {
        Solution solution = new Example1().By(Method(method), [1, 0]);
        Reaches([0, Math.Clamp(solution.Y[1], 2, 4)], solution);
        Near([0, 1], solution.X, 1e-7);
        Assert.False(solution.IsClassical);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Example_2_reaches_all_ten_digits(string method)
    {
        Solution solution = new Example2().Solve(new() { Method = Method(method), Start = [-2, 0.6, -1.3, 0.5, -1], Tolerance = 1e-11 });
        Reaches(Answer2, solution, 2e-10);
        Near(Max(Answer2, 0), solution.X, 2e-10);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Example_3_has_y_at_one_and_x_at_zero(string method)
    {
        Solution solution = new Example3(100).By(Method(method), Vec.From(100, _ => -5));
        Reaches(Vec.From(100, _ => 1), solution);
        Assert.All(solution.X, entry => Assert.Equal(0, entry));
    }

    [Theory]
    [InlineData(1, 0.5, 0.5)]
    [InlineData(2, 0.25, 0.3675201399)]
    [InlineData(5, 0.1, 0.1951977094)]
    [InlineData(10, 0.05, 0.1078973146)]
    [InlineData(100, 0.005, 0.0118126421)]
    public void Example_4_has_two_readings(int n, double asPrinted, double withSquares)
    {
        foreach (SolveMethod method in new[] { SolveMethod.Automatic, new Algorithm3() })
        {
            Vec ones = Vec.From(n, _ => 1);
            Solution printed = new Example4(n, asPrinted: true).By(method, ones), tabled = new Example4(n, asPrinted: false).By(method, ones);
            Reaches(asPrinted * ones, printed);
            Reaches(withSquares * ones, tabled);
            Near(ones, printed.X, 1e-7);
            Near(ones, tabled.X, 1e-7);
        }
    }

    private static SolveMethod Method(string name) => name switch
    {
        "2" => new Algorithm2(),
        "3" => new Algorithm3(),
        "3 with 4" => new Algorithm3 { InnerSolver = new() },
        _ => SolveMethod.Automatic,
    };
}
