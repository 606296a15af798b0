namespace FormCompiler;

// The attributes that make a parameter of a form an unknown, and choose its finite element.

/// <summary>Continuous piecewise polynomials, for a scalar, vector or tensor.</summary>
/// <param name="degree">From 1 to 8.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class LagrangeAttribute(int degree) : Attribute
{
    /// <summary>The element's degree.</summary>
    public int Degree { get; } = degree;

    /// <summary>The name of the cell region that the unknown lives on. Elsewhere it counts as zero.</summary>
    public string? On { get; set; }
}

/// <summary>Piecewise polynomials with no continuity between cells, for a scalar, vector or tensor.</summary>
/// <param name="degree">From 0 to 8.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class DiscontinuousLagrangeAttribute(int degree) : Attribute
{
    /// <summary>The element's degree.</summary>
    public int Degree { get; } = degree;

    /// <summary>The name of the cell region that the unknown lives on. Elsewhere it counts as zero.</summary>
    public string? On { get; set; }
}

/// <summary>The Raviart-Thomas element of H(div), for a vector or for each row of a tensor.</summary>
/// <param name="degree">From 1, the lowest order, to 8.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class RaviartThomasAttribute(int degree) : Attribute
{
    /// <summary>The element's degree.</summary>
    public int Degree { get; } = degree;

    /// <summary>The name of the cell region that the unknown lives on. Elsewhere it counts as zero.</summary>
    public string? On { get; set; }
}

/// <summary>The Brezzi-Douglas-Marini element of H(div), for a vector or for each row of a tensor.</summary>
/// <param name="degree">From 1 to 8.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class BrezziDouglasMariniAttribute(int degree) : Attribute
{
    /// <summary>The element's degree.</summary>
    public int Degree { get; } = degree;

    /// <summary>The name of the cell region that the unknown lives on. Elsewhere it counts as zero.</summary>
    public string? On { get; set; }
}

/// <summary>The Nédélec element of H(curl), of the first kind, for a vector or for each row of a tensor.</summary>
/// <param name="degree">From 1, the lowest order, to 8.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class NedelecAttribute(int degree) : Attribute
{
    /// <summary>The element's degree.</summary>
    public int Degree { get; } = degree;

    /// <summary>The name of the cell region that the unknown lives on. Elsewhere it counts as zero.</summary>
    public string? On { get; set; }
}

/// <summary>One value for the whole domain, such as a Lagrange multiplier.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class RealAttribute : Attribute;
