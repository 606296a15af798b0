using FormCompiler.Elements;
using FormCompiler.Spaces;

namespace FormCompiler.LinearSolvers;

/// <summary>Describes a space to the linear solvers.</summary>
internal static class Structures
{
    public static SystemStructure Of(FunctionSpace space, bool isSymmetric, FunctionSpace? lowerDegree = null)
    {
        var (element, dimension) = (space.Element.Elements[0], space.Mesh.Dimension);
        var isElliptic =
            space.Element is { Elements.Length: 1, TensorRanks: [< 2] } && element.Family == ElementFamily.Lagrange;
        Subspace Linear()
        {
            var linear =
                lowerDegree?.Element.Elements[0].Degree == 1
                    ? lowerDegree
                    : new FunctionSpace(
                        space.Mesh,
                        new MixedElement([Element.Get(ElementFamily.Lagrange, dimension, 1)], space.Element.TensorRanks)
                    );
            return new Subspace(DegreeChange.Matrix(linear, space), Of(linear, isSymmetric));
        }

        return new SystemStructure(
            dimension,
            space.NodeCentres,
            () => space.DofFields,
            isSymmetric,
            isElliptic,
            () => RigidMotions(space),
            isElliptic && element.Degree > 1 ? Linear : null
        );
    }

    // The translations, and for a vector the rotations about the mean of the nodes.
    private static double[][] RigidMotions(FunctionSpace space)
    {
        var (blocks, dimension) = (space.DofBlocks, space.Mesh.Dimension);
        var motions = space
            .Element.Blocks.Select(block => Array.ConvertAll(blocks, own => own == block.Index ? 1.0 : 0.0))
            .ToList();
        if (motions.Count == 1)
        {
            return [.. motions];
        }

        var positions = space.NodeCentres();
        var centre = Enumerable
            .Range(0, dimension)
            .Select(axis => Enumerable.Range(0, blocks.Length).Average(dof => positions[dof * dimension + axis]))
            .ToArray();
        foreach (var plane in ReferenceCell.Entities(dimension - 1, 1))
        {
            var (a, b) = (plane[0], plane[1]);
            motions.Add([
                .. blocks.Select(
                    (own, dof) =>
                        own == a ? centre[b] - positions[dof * dimension + b]
                        : own == b ? positions[dof * dimension + a] - centre[a]
                        : 0
                ),
            ]);
        }

        return [.. motions];
    }
}
