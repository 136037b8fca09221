using QepDsl.CompilerServices;

namespace QepDsl.Projections.Groups;

/// <summary>The cheapest exact method that a group's pattern allows. The numbers may still send it to a general one.</summary>
internal enum Kernel
{
    /// <summary>Bounds and one affine row.</summary>
    Row,

    /// <summary>Bounds and a weighted L1 ball.</summary>
    Diamond,

    /// <summary>Bounds and a ball, or an ellipsoid along the axes.</summary>
    AlignedEllipsoid,

    /// <summary>One ellipsoid of any orientation.</summary>
    Ellipsoid,

    /// <summary>One second-order cone.</summary>
    Cone,

    /// <summary>A quadratic program, or a sequence of them if some row is curved.</summary>
    Program,
}

/// <summary>Variables that are projected together, with their rows and whatever their methods keep between projections.</summary>
internal sealed class Group(SetModel model, Partition partition, Request request, int index)
{
    private const int LargestEllipsoid = 200, MostProbedEllipsoids = 8;

    private GroupProgram? program;
    private CurvedProjection? curved;
    private Ellipsoid? ellipsoid;

    public SetModel Model => model;

    public Request Request => request;

    public ReadOnlySpan<int> Variables => partition.Variables(index);

    public ReadOnlySpan<int> Rows => partition.Rows(index);

    public Kernel Kernel { get; private set; }

    /// <summary>Whether a user's distance ties the variables to each other.</summary>
    public bool IsCoupled { get; private set; }

    public GroupProgram Program => program ??= new(this);

    public CurvedProjection Curved => curved ??= new(this);

    public Ellipsoid Ellipsoid => ellipsoid ??= new(this);

    public int Place(int variable) => partition.Place(variable);

    public bool Owns(int variable) => partition.GroupOf(variable) == index;

    /// <summary>Chooses the kernel and forgets every warm start. The marks are false for the group's variables, and are used up.</summary>
    public void Reset(Span<bool> marks)
    {
        IsCoupled = false;
        foreach (int j in Variables) IsCoupled |= request.Hessian is not null && request.Hessian.Columns(j).ContainsAnyExcept(j);
        Kernel = Rows.Length == 1 && !IsCoupled ? Classify(Rows[0], marks) : Kernel.Program;
        program?.Reset();
        curved?.Reset();
        ellipsoid?.Reset();
    }

    /// <summary>The step that all the variables share, or NaN.</summary>
    public double CommonStep()
    {
        double step = request.Steps[Variables[0]];
        foreach (int j in Variables)
        {
            if (request.Steps[j] != step) return double.NaN;
        }

        return step;
    }

    /// <summary>A projection that ignored the bounds is right if it respects them. Returns null if it does not.</summary>
    public ProjectionOutcome? AcceptIfWithinBounds()
    {
        foreach (int j in Variables)
        {
            if (!(request.Result[j] >= model.Bounds.Lower[j] && request.Result[j] <= model.Bounds.Upper[j])) return null;
            request.Forces[j] = 0;
        }

        return ProjectionOutcome.Ok;
    }

    private Kernel Classify(int row, Span<bool> isInTerm)
    {
        ConstraintKind kind = model.Kind(row);
        Kernel rotated = Variables.Length <= LargestEllipsoid ? Kernel.Ellipsoid : Kernel.Program;
        if (kind == ConstraintKind.Affine) return Kernel.Row;

        // A quadratic's matrix is read by products over the whole set, which many groups cannot each afford.
        if (kind == ConstraintKind.Quadratic) return partition.Count <= MostProbedEllipsoids ? rotated : Kernel.Program;
        int remainder = model.Norms.Remainder(row), shared = 0;
        if (remainder < 0) return Kernel.Program;
        bool isAligned = true;
        for (int term = remainder + 1; term < model.Norms.End(row); term++)
        {
            ReadOnlySpan<int> columns = model.Norms.Columns(term);
            isAligned &= columns.IsEmpty || (columns.Length == 1 && !isInTerm[columns[0]]);
            foreach (int j in columns) isInTerm[j] = true;
        }

        int linear = model.Norms.Columns(remainder).Length;
        foreach (int j in model.Norms.Columns(remainder)) shared += isInTerm[j] ? 1 : 0;
        return kind switch
        {
            ConstraintKind.Norm1 when isAligned && linear == 0 => Kernel.Diamond,
            ConstraintKind.Norm when linear == 0 => isAligned ? Kernel.AlignedEllipsoid : rotated,
            ConstraintKind.Norm when isAligned && shared == 0 => Kernel.Cone,
            ConstraintKind.Squares when shared == linear => isAligned ? Kernel.AlignedEllipsoid : rotated,
            _ => Kernel.Program,
        };
    }
}
