using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>The modes of −κ (Δu − b ∂u/∂x − c u) = λ ρ u on boxes.</summary>
internal abstract class BoxModes
{
    public double Stiffness { get; set; } = 1;

    public double Density { get; set; } = 1;

    public double Potential { get; set; }

    public static Case DrawSymmetric(Random random)
    {
        var (mesh, sides) = Oscillations.Box(random, random.Dimension());
        var (model, u) = sides.Length switch
        {
            1 => Pair(new StringModes(), own => own.U),
            2 => Pair(new MembraneModes(), own => own.U),
            _ => Pair(new RoomModes(), own => own.U),
        };
        model.Stiffness = random.LogBetween(1e-10, 1e10);
        model.Density = random.LogBetween(1e-10, 1e10);
        model.Potential = random.OneOf(0, 0, random.Between(-200, 200));
        var isHeld = random.Chance(0.6);
        if (isHeld)
        {
            u.Fix(Region.Boundary, 0);
        }

        var index = random.Next(isHeld ? 0 : 1, 6);
        var exact =
            (Oscillations.OfBox(isHeld ? 1 : 0, sides)[index] + model.Potential) * model.Stiffness / model.Density;
        return new Case((IProblem)model, mesh, ((IProblem)model).Eigenvalue(index), exact);
    }

    public static Case DrawConvected(Random random)
    {
        var (mesh, sides) = Oscillations.Box(random, dimension: 2);
        var model = new ConvectedModes { Speed = random.Between(1, 15) };
        model.U.Fix(Region.Boundary, 0);
        var index = random.Next(4);
        return new Case(
            model,
            mesh,
            model.Eigenvalue(index),
            Oscillations.OfBox(first: 1, sides)[index] + model.Speed * model.Speed / 4
        );
    }

    /// <summary>A fine square beside a larger one that is so coarse that its modes start far too high.</summary>
    public static Case DrawTwoParts(Random random)
    {
        var side = 1 + random.LogBetween(1e-3, 0.5);
        var fine = Mesh.UnitSquare(random.Next(5, 10), random.Next(5, 10));
        var coarse = Mesh.Rectangle((2, 0), (2 + side, side), random.Next(1, 3), random.Next(1, 4));
        static IEnumerable<Point> Vertices(Mesh mesh) => Enumerable.Range(0, mesh.VertexCount).Select(mesh.Vertex);
        static IEnumerable<int[]> Cells(Mesh mesh, int offset) =>
            Enumerable
                .Range(0, mesh.CellCount)
                .Select(cell => Array.ConvertAll(mesh.CellVertices(cell).ToArray(), vertex => vertex + offset));

        var both = Mesh.FromArrays(
            [.. Vertices(fine), .. Vertices(coarse)],
            [.. Cells(fine, 0), .. Cells(coarse, fine.VertexCount)]
        );
        var model = new MembraneModes();
        model.U.Fix(Region.Boundary, 0);
        var index = random.Next(6);
        var exact = Oscillations.OfBox(first: 1, 1, 1).Concat(Oscillations.OfBox(first: 1, side, side)).Order();
        return new Case(model, both, model.Eigenvalue(index), exact.ElementAt(index));
    }

    protected Form Vibration(Scalar u, Scalar v) =>
        Stiffness * (Dot(Grad(u), Grad(v)) + Potential * u * v) * dx == Eigenvalue * Density * u * v * dx;

    private static (BoxModes Model, ScalarUnknown U) Pair<T>(T model, Func<T, ScalarUnknown> unknownOf)
        where T : BoxModes => (model, unknownOf(model));
}

[Problem(Cell.Interval, AdaptDegree = true)]
internal sealed partial class StringModes : BoxModes
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Vibration(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class MembraneModes : BoxModes
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Vibration(u, v);

    [Goal]
    private Form Mass(Scalar u) => Density * u * u * dx;
}

[Problem(Cell.Tetrahedron, AdaptDegree = true)]
internal sealed partial class RoomModes : BoxModes
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Vibration(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class ConvectedModes : BoxModes
{
    public double Speed { get; set; }

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Vibration(u, v) + Speed * Dx(u, 0) * v * dx;
}
