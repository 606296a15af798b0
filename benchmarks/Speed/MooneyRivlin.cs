using FormCompiler;
using static FormCompiler.Notation;

/// <summary>
/// A compressible Mooney-Rivlin block under its own weight: the large form on which the generator is timed.
/// </summary>
[Problem(Cell.Tetrahedron)]
internal sealed partial class MooneyRivlin
{
    public MooneyRivlin() => U.Fix("left", (0, 0, 0));

    public double C1 { get; set; } = 1;

    public double C2 { get; set; } = 0.5;

    public double Bulk { get; set; } = 10;

    [Energy]
    private Form Potential([Lagrange(2)] Vector u)
    {
        // F is the deformation gradient, C = FᵀF and J = det F. The energy uses the first two invariants of C.
        var f = Identity + Grad(u);
        var c = f.T * f;
        var j = Det(f);
        var first = Tr(c);
        var second = (Tr(c) * Tr(c) - Tr(c * c)) / 2;
        return (
                C1 * (Pow(j, -2.0 / 3) * first - 3)
                + C2 * (Pow(j, -4.0 / 3) * second - 3)
                + Bulk / 2 * Pow(j - 1, 2)
                + 0.2 * u[2]
            ) * dx;
    }

    [Goal]
    private Form Deflection(Vector u) => u[2] * ds["right"];
}
