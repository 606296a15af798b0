using FormCompiler.Elements;
using FormCompiler.Spaces;

namespace FormCompiler.Output.Saved;

/// <summary>
/// The coefficients in a saved solution, and the basis that they multiply. Their order is decided by the mesh alone, so
/// that a file does not depend on how a release numbers its dofs.
/// </summary>
internal static class SavedCoefficients
{
    /// <summary>Two tables of one basis may differ by round-off, up to this share of the largest entry.</summary>
    private const double BasisTolerance = 1e-9;

    public static void Write(BinaryWriter writer, Solution solution)
    {
        foreach (var (field, element) in solution.Space.Element.Elements.Index())
        {
            var dofs = DofsInFileOrder(solution.Space, field);
            writer.WriteNumbers(BasisTable(element));
            writer.WriteNumbers(Array.ConvertAll(dofs, dof => solution.Coefficients[dof]));
        }
    }

    public static double[] Read(BinaryReader reader, FunctionSpace space)
    {
        var coefficients = new double[space.DofCount];
        foreach (var (field, element) in space.Element.Elements.Index())
        {
            RequireSameBasis(reader.ReadNumbers<double>(), element);
            var values = reader.ReadNumbers<double>();
            var dofs = DofsInFileOrder(space, field);
            if (values.Length != dofs.Length)
            {
                throw SolutionFile.Damaged("its coefficients do not fit its mesh");
            }

            for (var i = 0; i < dofs.Length; i++)
            {
                coefficients[dofs[i]] = values[i];
            }
        }

        return coefficients;
    }

    private static void RequireSameBasis(double[] saved, Element element)
    {
        var table = BasisTable(element);
        var tolerance = BasisTolerance * table.Max(Math.Abs);
        var isSame =
            saved.Length == table.Length
            && saved.Zip(table).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance);
        if (!isSame)
        {
            throw new InvalidDataException(
                $"its {element.Family} element has other basis functions than this release's. "
                    + "Load it with the release that saved it."
            );
        }
    }

    /// <summary>The basis at the Lagrange nodes of its degree, as [component, node, function].</summary>
    private static double[] BasisTable(Element element)
    {
        var basis = element.Basis;
        var nodes = LagrangeNodes.Of(element.Dimension, basis.Degree);
        var points = LagrangeNodes.Points(nodes, basis.Degree);
        var components = Enumerable.Range(0, basis.ValueSize);
        return [.. components.SelectMany(component => basis.Tabulate(points, component, default))];
    }

    /// <summary>For one copy of the field's element after another, its dofs as the cells first meet them.</summary>
    private static int[] DofsInFileOrder(FunctionSpace space, int field)
    {
        var order = new List<int>();
        var isListed = new bool[space.DofCount];
        foreach (var block in space.Element.Blocks.Where(block => block.Field == field))
        {
            for (var cell = 0; cell < space.Mesh.CellCount; cell++)
            {
                foreach (var dof in space.DofsOf(cell, block))
                {
                    if (!isListed[dof])
                    {
                        isListed[dof] = true;
                        order.Add(dof);
                    }
                }
            }
        }

        return [.. order];
    }
}
