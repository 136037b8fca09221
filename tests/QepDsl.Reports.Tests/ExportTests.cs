using System.Globalization;
using System.Text.Json;

namespace QepDsl.Reports.Tests;

public class ExportTests
{
    public ExportTests() => CultureInfo.CurrentCulture = Cultures.Foreign;

    [Fact]
    public void Json_keeps_every_digit_of_the_point_and_the_history()
    {
        Solution solution = new DiscBesideSquare().Solve(new() { Start = [-0.1, 3], KeepHistory = true });
        JsonElement json = JsonElement.Parse(Written(solution.WriteJson));

        Assert.Equal(1, json.GetProperty("formatVersion").GetInt32());
        Assert.Equal("Solved", json.GetProperty("status").GetString());
        Assert.False(json.GetProperty("isClassical").GetBoolean());
        Assert.Equal(solution.X.ToArray(), Numbers(json.GetProperty("x")));
        Assert.Equal(solution.Y.ToArray(), Numbers(json.GetProperty("y")));
        Assert.Equal([-0.1, 3], Numbers(json.GetProperty("history")[0].GetProperty("y")));
        Assert.Equal(
            solution.History.Select(entry => entry.Residual),
            json.GetProperty("history").EnumerateArray().Select(entry => entry.GetProperty("residual").GetDouble()));
    }

    [Fact]
    public void Long_json_is_whole()
    {
        Solution solution = new Clipped(Vec.From(20_000, i => Math.Sin(i))).Solve();
        Assert.Equal(solution.Y.ToArray(), Numbers(JsonElement.Parse(Written(solution.WriteJson)).GetProperty("y")));
    }

    [Fact]
    public void An_infinite_residual_is_spelt_out()
    {
        Solution solution = new DiscBesideSquare(radius: -1).Solve(new() { KeepHistory = true });
        Assert.Equal("Infinity", JsonElement.Parse(Written(solution.WriteJson)).GetProperty("residual").GetString());
        Assert.Equal("Infinity", Written(solution.WriteHistoryCsv).Split('\n')[1].Split(',')[2]);
    }

    [Fact]
    public void Csv_has_a_row_for_each_entry_and_for_each_iterate()
    {
        Solution solution = new Clipped([-0.5, 7]).Solve(new() { Start = [-0.5, 2], KeepHistory = true });
        Assert.Equal("index,x,y\n0,-0.5,-0.5\n1,1,2\n", Written(solution.WriteCsv));
        Assert.Matches(@"^iteration,evaluations,residual,y0,y1\n0,\d+,0,-0\.5,2\n", Written(solution.WriteHistoryCsv));
    }

    [Fact]
    public void A_history_that_was_not_kept_is_refused() => Assert.Contains(
        "KeepHistory", Assert.Throws<InvalidOperationException>(() => Written(new SharedBudget().Solve().WriteHistoryCsv)).Message);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void The_log_has_a_heading_and_a_line_for_each_chosen_iteration(int every)
    {
        using StringWriter log = new() { NewLine = "\n" };
        Solution solution = new DiscBesideSquare().Solve(new() { Start = [-0.5, 3], KeepHistory = true, Observer = IterationLog.To(log, every) });
        string[] lines = log.ToString().TrimEnd().Split('\n');

        Assert.Equal("iteration  evaluations   residual  y", lines[0]);
        Assert.Matches(@"^ +0 +\d+ +\d\.\d\de\+00  \(-0\.5, 3\)$", lines[1]);
        Assert.Equal(solution.History.Count(entry => entry.Number % every == 0), lines.Length - 1);
    }

    private static double[] Numbers(JsonElement array) => [.. array.EnumerateArray().Select(entry => entry.GetDouble())];

    private static string Written(Action<TextWriter> write)
    {
        using StringWriter writer = new() { NewLine = "\n" };
        write(writer);
        return writer.ToString();
    }
}
