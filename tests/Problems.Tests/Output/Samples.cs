using FormCompiler;

namespace Problems.Tests.Output;

/// <summary>Meshes and runs that are hard to write correctly. tests/readers uses them too.</summary>
internal static class Samples
{
    /// <summary>A name that is a formula to a spreadsheet, and markup to XML and HTML.</summary>
    public const string AwkwardName = "=<b>\"é\" & 'x', </script>";

    /// <summary>
    /// The unit interval, square or cube, with cell regions that overlap and leave cells out, an interface, and facets
    /// in two regions.
    /// </summary>
    public static Mesh Regions(int dimension)
    {
        var mesh = dimension switch
        {
            1 => Mesh.UnitInterval(4),
            2 => Mesh.UnitSquare(4, 2),
            _ => Mesh.UnitCube(4, 1, 1),
        };
        return mesh.WithCellRegion("west", p => p.X < 0.5)
            .WithCellRegion(AwkwardName, p => p.X is > 0.25 and < 0.75)
            .WithCellRegion(70, p => p.X < 0.25)
            .WithFacetRegion("inner wall", p => p.X == 0.5)
            .WithFacetRegion("ends", p => p.X is 0 or 1);
    }

    /// <summary>A run whose goal and one region have the awkward name.</summary>
    public static AdaptiveResult Run(double tolerance, AdaptiveOptions? options = null)
    {
        var membrane = Membrane.Clamped();
        return membrane.Solve(Regions(2), membrane.Goals.Volume.Named(AwkwardName), tolerance, options);
    }
}
