using QepDsl.Generators.Model;

namespace QepDsl.Generators.Calculus;

/// <summary>Finds the vectors of which any part can be computed alone, at its share of the cost and with no scratch memory.</summary>
internal static class Locality
{
    /// <summary>A lowered array as one whose entry 0 is the entry <see cref="Inputs.First"/> of the whole; null if it is not local.</summary>
    /// <param name="build">The array.</param>
    /// <param name="sliced">An input of which the method is given the same part only, if any.</param>
    public static Node? PartOf(Node build, Inputs sliced)
    {
        Graph graph = build.Graph;
        if (!build[2].IsNothing) return null;
        if (build[1].IsConstant) return build;
        if (build[1].Op != Op.Each) return null;
        (Node index, Node put) = graph.Open(build[1]);
        if (put.Has(Features.Storage) || !put.Descendants().All(IsLocal)) return null;

        graph.Integers.AssumeAtLeast(graph.Input(Inputs.First), 0);
        Node place = index - graph.Input(Inputs.First);
        Node entry = sliced == Inputs.None ? put[1] : put[1].Substitute(sliced, _ => graph.Input(sliced, place));
        return graph.Rebuild(build, [build[0], graph.Each(index, graph.Put(place, entry)), build[2]]);

        bool IsLocal(Node node) => node.IsLoop ? node.Uses(index) : node.Op != Op.Entry || !node[0].Uses(sliced) || node[1] == index;
    }
}
