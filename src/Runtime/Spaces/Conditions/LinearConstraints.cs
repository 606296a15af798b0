namespace FormCompiler.Spaces;

/// <summary>
/// Solves linear equations among dofs, one after another, each for one dof. That dof is then fixed: it is an offset
/// plus multiples of dofs that are still free. An equation that the earlier ones decide is passed over.
/// </summary>
internal sealed class LinearConstraints(int dofCount)
{
    /// <summary>
    /// An equation at a node is new if this share of it is. So planes that differ by half a degree are two.
    /// </summary>
    public const double LeastShareAtNode = 0.01;

    // A factor below this share of its equation is the round-off of a normal or of a basis function.
    private const double Negligible = 1e-11;

    // For each free dof, the fixed ones that may follow it.
    private readonly Dictionary<int, List<int>> _followers = [];

    public bool[] IsFixed { get; } = new bool[dofCount];

    public double[] Offsets { get; } = new double[dofCount];

    /// <summary>For the fixed dofs that follow others, the factor of each of those.</summary>
    public Dictionary<int, Dictionary<int, double>> Links { get; } = [];

    public void Fix(int dof, double value)
    {
        if (_followers.Count > 0)
        {
            Add([new DofTerm(dof, 1)], value, LeastShareAtNode);
        }
        else if (!IsFixed[dof])
        {
            IsFixed[dof] = true;
            Offsets[dof] = value;
        }
    }

    /// <summary>Asks for Σ factor · dof = value, if at least the given share of that is independent.</summary>
    public void Add(DofTerm[] terms, double value, double leastShare)
    {
        var size = terms.Max(term => Math.Abs(term.Factor));
        var factors = new Dictionary<int, double>();
        foreach (var (dof, factor) in terms)
        {
            if (IsFixed[dof])
            {
                value -= factor * Offsets[dof];
                AddMultiple(factors, factor, Links.GetValueOrDefault(dof) ?? []);
            }
            else
            {
                factors[dof] = factors.GetValueOrDefault(dof) + factor;
            }
        }

        if (factors.Count == 0)
        {
            return;
        }

        // Of equal factors the first is taken, so the first dof of a tie's equation follows the second.
        var (pivot, pivotFactor) = factors.MaxBy(term => Math.Abs(term.Value));
        if (Math.Abs(pivotFactor) >= leastShare * size)
        {
            var others = factors.Where(term => term.Key != pivot && Math.Abs(term.Value) > Negligible * size);
            Settle(
                pivot,
                value / pivotFactor,
                others.ToDictionary(term => term.Key, term => -term.Value / pivotFactor)
            );
        }
    }

    private static void AddMultiple(Dictionary<int, double> sum, double multiple, Dictionary<int, double> terms)
    {
        foreach (var (dof, factor) in terms)
        {
            sum[dof] = sum.GetValueOrDefault(dof) + multiple * factor;
        }
    }

    /// <summary>Fixes a dof, and puts what it now equals into those that followed it.</summary>
    private void Settle(int dof, double offset, Dictionary<int, double> leaders)
    {
        IsFixed[dof] = true;
        Offsets[dof] = offset;
        Link(dof, leaders);
        if (!_followers.Remove(dof, out var followers))
        {
            return;
        }

        foreach (var follower in followers)
        {
            if (Links.TryGetValue(follower, out var own) && own.Remove(dof, out var factor))
            {
                Offsets[follower] += factor * offset;
                AddMultiple(own, factor, leaders);
                Link(follower, own);
            }
        }
    }

    private void Link(int dof, Dictionary<int, double> leaders)
    {
        if (leaders.Count == 0)
        {
            Links.Remove(dof);
            return;
        }

        Links[dof] = leaders;
        foreach (var leader in leaders.Keys)
        {
            _followers.TryAdd(leader, []);
            _followers[leader].Add(dof);
        }
    }
}

/// <summary>A multiple of one dof.</summary>
internal readonly record struct DofTerm(int Dof, double Factor);

/// <summary>A fixed dof that moves with free ones: it is its offset plus the sum of the terms.</summary>
internal sealed record DofLink(int Dof, DofTerm[] Leaders);
