using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler.LinearSolvers;

/// <summary>Describes a space to the linear solvers.</summary>
internal static class SpaceStructure
{
    // With fewer dofs inside a cell, a front of their own costs more than it saves.
    private const int FewestInteriorDofs = 3;

    /// <summary>The structure of a space. One of lower degree on the same mesh may save numbering another.</summary>
    public static SystemStructure Of(FunctionSpace space, bool isSymmetric, FunctionSpace? lowerDegree = null)
    {
        var element = space.Element.Elements[0];
        var isOneScalarOrVector = space.Element is { Elements.Length: 1, TensorRanks: [< 2] };
        var isElliptic = isOneScalarOrVector && element.Family == ElementFamily.Lagrange;
        return new SystemStructure(
            space.Mesh.Dimension,
            space.NodeCentres,
            () => space.DofFields,
            isSymmetric,
            isElliptic,
            () => RigidMotions(space),
            isElliptic && element.Degree > 1 ? () => LinearSubspace(space, isSymmetric, lowerDegree) : null
        )
        {
            Degree = space.Element.Degree,
            InteriorRowLength =
                space.Element.NodeSizes[space.Mesh.Dimension] >= FewestInteriorDofs ? space.Element.DofCount : 0,
        };
    }

    /// <summary>
    /// The structure of a problem's matrix. The two parts of a complex unknown count as one field, since either may
    /// have mere round-off on its diagonal.
    /// </summary>
    public static SystemStructure OfProblem(
        ProblemDefinition definition,
        FunctionSpace space,
        bool isSymmetric,
        FunctionSpace? lowerDegree = null
    )
    {
        var structure = Of(space, isSymmetric, lowerDegree);
        return definition.IsComplex
            ? structure with
            {
                Fields = () => Array.ConvertAll(space.DofFields, field => field % definition.DeclaredCount),
            }
            : structure;
    }

    private static Subspace LinearSubspace(FunctionSpace space, bool isSymmetric, FunctionSpace? lowerDegree)
    {
        var linear = lowerDegree;
        if (linear?.Element.Elements[0].Degree != 1)
        {
            var element = Element.Get(ElementFamily.Lagrange, space.Mesh.Dimension, 1);
            linear = new FunctionSpace(space.Mesh, new MixedElement([element], space.Element.TensorRanks));
        }

        return new Subspace(DegreeChange.Matrix(linear, space), Of(linear, isSymmetric));
    }

    /// <summary>The translations, and for a vector the rotations about the mean of the nodes.</summary>
    public static double[][] RigidMotions(FunctionSpace space)
    {
        var components = space.DofBlocks;
        var motions = new List<double[]>();
        foreach (var block in space.Element.Blocks)
        {
            motions.Add(Array.ConvertAll(components, component => component == block.Index ? 1.0 : 0.0));
        }

        if (motions.Count == 1)
        {
            return [.. motions];
        }

        var dimension = space.Mesh.Dimension;
        var positions = space.NodeCentres();
        var centre = Mean(positions, dimension);
        foreach (var axes in ReferenceCell.Entities(dimension - 1, 1))
        {
            var rotation = new double[components.Length];
            for (var dof = 0; dof < rotation.Length; dof++)
            {
                if (components[dof] == axes[0])
                {
                    rotation[dof] = centre[axes[1]] - positions[dof * dimension + axes[1]];
                }
                else if (components[dof] == axes[1])
                {
                    rotation[dof] = positions[dof * dimension + axes[0]] - centre[axes[0]];
                }
            }

            motions.Add(rotation);
        }

        return [.. motions];
    }

    private static double[] Mean(double[] positions, int dimension)
    {
        var sums = new double[dimension];
        for (var index = 0; index < positions.Length; index++)
        {
            sums[index % dimension] += positions[index];
        }

        return Array.ConvertAll(sums, sum => sum / (positions.Length / dimension));
    }
}
