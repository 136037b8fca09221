namespace QepDsl.Generators.Tests;

/// <summary>Seeded compositions of the whole language, each held to the user's own method and to differences.</summary>
public class RandomFormulaTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("QEP_SEEDS"), out int count) ? count : 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Values_and_derivatives_are_right(int seed)
    {
        string members = new Formulas(new(seed)).Problem(seed % 4);
        Exception? failure = Record.Exception(() =>
        {
            Generated generated = Generated.FromMembers("#pragma warning disable CS1718\n" + Samples.Data + members);
            foreach (int n in new[] { 3, 9 + (seed % 10) }) new Specification(generated.Create(n), seed).Check();
            Samples.CheckUnrolled("#pragma warning disable CS1718\n" + members, seed: seed);
        });
        Assert.True(failure is null, $"{members}\n{failure?.Message}");
    }

    // Every function is applied within its domain, and values stay near 1 so that differences are accurate.
    private sealed class Formulas(Random random)
    {
        private readonly List<string> indices = [];
        private string[] unknowns = ["y"];
        private int names;

        public string Problem(int kind)
        {
            if (kind == 1) unknowns = ["x", "y", "y"];
            if (kind >= 2) indices.Add("p");
            return kind switch
            {
                0 => $"[Operator] Vec F(Vec y) => {Vector(4)};",
                1 => $"[Bifunction] double F(Vec x, Vec y) => {Number(5)};",
                2 => $"[Cost] double F(int p, Vec y) => y[p] * {Number(4)};",
                _ => $"[Players] int[] Sizes => [2, n - 2]; [Payoff] double F(int p, Vec y) => {Number(4)} * {Number(3)};",
            };
        }

        private string Pick(params Func<string>[] choices) => choices[random.Next(choices.Length)]();

        private string Unknown() => unknowns[random.Next(unknowns.Length)];

        private string Index()
        {
            string i = indices.Count == 0 ? "1" : indices[random.Next(indices.Count)];
            return Pick(() => i, () => i, () => i, () => "0", () => $"n - 1 - {i}", () => $"next[{i}]", () => $"({i} + 1) % n");
        }

        private string Lambda(Func<string> body)
        {
            indices.Add($"i{names++}");
            string lambda = $"{indices[^1]} => {body()}";
            indices.RemoveAt(indices.Count - 1);
            return lambda;
        }

        private string Condition(int depth) => Pick(
            () => $"{Index()} == {Index()}", () => $"{Index()} < {Index()}", () => $"firms[{Index()}].IsLarge", () => $"{Unknown()}[{Index()}] > 0.77",
            () => depth > 0 ? $"({Condition(depth - 1)} && !({Condition(depth - 1)}) || r < 0)" : "r > 1");

        private string Number(int depth)
        {
            string Inner() => Number(depth - 1);
            string Whole() => Vector(depth - 1);
            string Count() => Pick(() => "n", () => "n", () => "n - 1", () => "2", () => $"{Index()} + 1");
            if (depth <= 0 || indices.Count > 2)
            {
                string i = indices.Count == 0 ? "1" : indices[^1];
                return Pick(
                    () => $"{Unknown()}[{Index()}]", () => $"{Unknown()}[{Index()}]", () => $"{Unknown()}[{Index()}]", () => $"c[{Index()}]", () => "0.7", () => $"s[{Index()}, {Index()}]",
                    () => $"({i} > 0 ? {Unknown()}[Math.Abs({i} - 1)] : 1)", () => $"({i} + 1 < n ? {Unknown()}[{i} + 1] : 0)");
            }

            return Pick(
                () => $"({Inner()} + {Inner()})", () => $"({Inner()} - {Inner()})", () => $"({Inner()} * {Inner()})", () => $"({Inner()} / (2 + Math.Sin({Inner()})))",
                () => $"(-{Inner()})", () => $"Math.Cos({Inner()})", () => $"Math.Log(1 + Math.Pow({Inner()}, 2))", () => $"Math.Pow(2 + Math.Tanh({Inner()}), r)",
                () => $"Math.Abs({Inner()} - 0.913)", () => $"Math.Max({Inner()}, {Inner()} + 0.013)", () => $"({Condition(1)} ? {Inner()} : {Inner()})", () => $"({Condition(0)} ? 0 : {Inner()})",
                () => $"(Sum({Count()}, {Lambda(Inner)}) / n)", () => $"(Sum({Count()}, {Lambda(Inner)}) / n)", () => $"(Sum({Whole()}) / n)", () => $"(Dot({Whole()}, {Whole()}) / n)",
                () => $"(Norm({Whole()} + 0.017) / n)", () => $"Max({Whole()} + 0.01 * a)", () => $"{Whole()}[{Index()}]");
        }

        private string Vector(int depth)
        {
            string Inner() => Vector(depth - 1);
            if (depth <= 0 || indices.Count > 2) return Pick(Unknown, Unknown, Unknown, () => "b");
            return Pick(
                () => $"({Inner()} + {Inner()})", () => $"({Inner()} * {Inner()})", () => $"({Number(depth - 1)} * {Inner()})", () => $"({Inner()} - {Number(depth - 1)})",
                () => $"(m * {Inner()} / 2)", () => $"({Inner()} * s / 3)", () => $"Sin({Inner()})", () => $"Exp(Cos({Inner()}) - 1)", () => $"Min({Inner()}, 1.037)",
                () => $"Vec.From(n, {Lambda(() => Number(depth - 1))})", () => $"Vec.From(n, {Lambda(() => Number(depth - 1))})",
                () => $"Vec.Create([.. {Inner()}[1..], {Number(depth - 1)}])", () => $"({Condition(0)} ? {Inner()} : {Inner()})");
        }
    }
}
