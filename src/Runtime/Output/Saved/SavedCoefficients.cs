using FormCompiler.Elements;
using FormCompiler.Spaces;

namespace FormCompiler.Output.Saved;

/// <summary>The coefficients in a saved solution, in an order that the mesh alone decides, and the basis that they multiply.</summary>
internal static class SavedCoefficients
{
    private const double BasisTolerance = 1e-9;

    public static void Write(BinaryWriter writer, Solution solution)
    {
        foreach (var (field, element) in solution.Space.Element.Elements.Index())
        {
            writer.WriteNumbers(BasisTable(element));
            writer.WriteNumbers(Array.ConvertAll(FileOrder(solution.Space, field), dof => solution.Coefficients[dof]));
        }
    }

    public static double[] Read(BinaryReader reader, FunctionSpace space)
    {
        var coefficients = new double[space.DofCount];
        foreach (var (field, element) in space.Element.Elements.Index())
        {
            RequireSameBasis(reader.ReadNumbers<double>(), element);
            var (values, order) = (reader.ReadNumbers<double>(), FileOrder(space, field));
            if (values.Length != order.Length)
            {
                throw SolutionFile.Damaged("its coefficients do not fit its mesh");
            }

            for (var i = 0; i < order.Length; i++)
            {
                coefficients[order[i]] = values[i];
            }
        }

        return coefficients;
    }

    private static void RequireSameBasis(double[] saved, Element element)
    {
        var table = BasisTable(element);
        var tolerance = BasisTolerance * table.Max(Math.Abs);
        if (
            saved.Length != table.Length
            || !saved.Zip(table).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance)
        )
        {
            throw new InvalidDataException(
                $"its {element.Family} element has other basis functions than this release's. Load it with the release that saved it."
            );
        }
    }

    /// <summary>[component, node, function].</summary>
    private static double[] BasisTable(Element element)
    {
        var points = LagrangeNodes.Points(
            LagrangeNodes.Of(element.Dimension, element.Basis.Degree),
            element.Basis.Degree
        );
        return
        [
            .. Enumerable
                .Range(0, element.Basis.ValueSize)
                .SelectMany(component => element.Basis.Tabulate(points, component, default)),
        ];
    }

    /// <summary>For each copy of the element, its dofs as the cells first meet them.</summary>
    private static int[] FileOrder(FunctionSpace space, int field)
    {
        var (order, isListed) = (new List<int>(), new bool[space.DofCount]);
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
