namespace FormCompiler.Reliability;

/// <summary>
/// The data of −div(k (1 + a u²) ∇u) + b ∂u/∂x + c u + a u³ = f and of its goal, whatever the elements.
/// k is the conductivity, a the nonlinearity, b the drift, c the decay and f the source.
/// </summary>
internal sealed record Model(Mesh Mesh)
{
    public ScalarField Conductivity { get; init; } = new(1);

    public double Drift { get; init; }

    public double Decay { get; init; }

    public double Nonlinearity { get; init; }

    public ScalarField Source { get; init; } = new(0);

    public Region Fixed { get; init; } = Region.Boundary;

    public ScalarField BoundaryValue { get; init; } = new(0);

    /// <summary>Its normal component is the flux through the boundary that is not fixed.</summary>
    public VectorField? Flux { get; init; }

    public Quantity Quantity { get; init; }

    public ScalarField Weight { get; init; } = new(1);

    public Point Probe { get; init; }

    /// <summary>The goal's value at the exact solution.</summary>
    public double Exact { get; init; }
}

/// <summary>What the goal measures.</summary>
internal enum Quantity
{
    /// <summary>The integral of the weight times u or, in a nonlinear equation, times u².</summary>
    Weighted,

    /// <summary>The value of u at the probe.</summary>
    PointValue,

    /// <summary>The integral of |∇u|².</summary>
    Energy,

    /// <summary>The flux through the side "left".</summary>
    Reaction,
}
