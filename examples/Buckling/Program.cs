// The load at which a steel strip buckles in its plane, clamped at its foot, beside Euler's. In mm and N, 1 mm thick.
using FormCompiler;
using static FormCompiler.Notation;

const double Width = 10;
const double Length = 500;

// The stress under a load of 1 N. The foot may spread, so that stress is uniform, and this mesh has it exactly.
var mesh = Mesh.Rectangle((0, 0), (Width, Length), 1, 20);
var loaded = new Loaded { Pressure = 1 / Width };
loaded.U[1].Fix("bottom", 0);
var prestress = loaded.Solve(mesh)[loaded.Outputs.Stress];

// The eigenvalue is the factor on that load. Its bound takes the prestress as exact.
var column = new Column { Prestress = prestress };
column.U.Fix("bottom", (0, 0));
var result = column.Solve(mesh, column.Eigenvalue(0).Named("Load"), tolerance: 0.01);

Console.WriteLine(result);
var euler = Math.PI * Math.PI * Steel.E * Math.Pow(Width, 3) / 12 / Math.Pow(2 * Length, 2);
Console.WriteLine(
    FormattableString.Invariant($"Euler's load, which leaves out shear and the clamp's grip, is {euler:F2}.")
);
return result.Converged ? 0 : 1;

internal static class Steel
{
    public const double E = 210e3;
    private const double Nu = 0.3;

    public static Tensor PlaneStress(Vector u) =>
        E / (1 - Nu * Nu) * ((1 - Nu) * Sym(Grad(u)) + Nu * Div(u) * Identity);
}

[Problem(Cell.Triangle)]
internal sealed partial class Loaded
{
    public double Pressure { get; init; }

    [Output]
    private Tensor Stress(Vector u) => Steel.PlaneStress(u);

    [Residual]
    private Form F([Lagrange(1)] Vector u, Vector v) => Inner(Stress(u), Grad(v)) * dx == -Pressure * v[1] * ds["top"];
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Column
{
    public required TensorField Prestress { get; init; }

    [Residual]
    private Form F([Lagrange(2)] Vector u, Vector v) =>
        Inner(Steel.PlaneStress(u) + Eigenvalue * Grad(u) * Prestress, Grad(v)) * dx;
}
