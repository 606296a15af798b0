namespace FormCompiler.Contract;

/// <summary>The degree of a kernel's quadrature on a straight cell.</summary>
/// <param name="Chosen">The degree that defines the discrete problem. The user's measure may set it.</param>
/// <param name="Natural">The degree that the integrand asks for, whatever the measure says.</param>
internal readonly record struct QuadratureDegree(int Chosen, int Natural);
