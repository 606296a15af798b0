using FormCompiler.Elements;
using FormCompiler.LinearSolvers;
using FormCompiler.Spaces;
using static FormCompiler.Distributed.Native;

namespace FormCompiler.Distributed;

/// <summary>Tells PETSc what the rows mean: which unknown each belongs to, and which motions cost no energy.</summary>
internal static class FieldHints
{
    /// <summary>Gives multigrid the constants or the rigid motions, if the matrix has a single field.</summary>
    public static void SetNearNullSpace(PetscMatrix matrix, MpiCommunicator communicator)
    {
        if (matrix.Layout.Space.Element.Elements.Length == 1)
        {
            WithNearNullSpace(matrix.Layout.Space, field: 0, communicator, motions =>
                MatSetNearNullSpace(matrix.Handle, motions).Check()
            );
        }
    }

    /// <summary>Makes a split of each field, with its name and its near null space.</summary>
    public static void SetSplits(nint preconditioner, RowLayout layout, string[] names, MpiCommunicator communicator)
    {
        foreach (var (field, name) in names.Index())
        {
            int[] rows =
            [
                .. layout.OwnedDofs.Where(dof => layout.Space.DofFields[dof] == field).Select(dof => layout.Rows[dof]),
            ];
            ISCreateGeneral(Mpi.World, rows.Length, rows, CopyValues, out var split).Check();
            ISSetBlockSize(split, layout.Space.Element.Basis.Copies[field]).Check();
            WithNearNullSpace(layout.Space, field, communicator, motions =>
                PetscObjectCompose(split, "nearnullspace", motions).Check()
            );
            PCFieldSplitSetIS(preconditioner, name, split).Check();
            ISDestroy(ref split).Check();
        }
    }

    /// <summary>Lends the action the near null space of a scalar or vector Lagrange field. Others have none.</summary>
    private static void WithNearNullSpace(
        FunctionSpace space,
        int field,
        MpiCommunicator communicator,
        Action<nint> attach
    )
    {
        var element = space.Element.Elements[field];
        var tensorRank = space.Element.TensorRanks[field];
        if (element.Family != ElementFamily.Lagrange || tensorRank > 1)
        {
            return;
        }

        // A field's rows come in the same order in a space of its own as among those of the other fields.
        var alone =
            space.Element.Elements.Length == 1
                ? space
                : new FunctionSpace(space.Mesh, new MixedElement([element], [tensorRank]));
        var layout = new RowLayout(alone, communicator);
        var motions = SpaceStructure.Of(alone, isSymmetric: false).NearNullSpace();
        var vectors = CreateOrthonormal(motions, layout);
        MatNullSpaceCreate(Mpi.World, hasConstant: 0, vectors.Length, vectors, out var nullSpace).Check();
        attach(nullSpace);
        MatNullSpaceDestroy(ref nullSpace).Check();
        foreach (ref var vector in vectors.AsSpan())
        {
            VecDestroy(ref vector).Check();
        }
    }

    /// <summary>PETSc wants the motions orthonormal, which the Gram–Schmidt process makes them.</summary>
    private static nint[] CreateOrthonormal(double[][] motions, RowLayout layout)
    {
        var vectors = new nint[motions.Length];
        for (var next = 0; next < vectors.Length; next++)
        {
            vectors[next] = layout.CreateVector();
            layout.Write(motions[next], vectors[next]);
            foreach (var earlier in vectors.AsSpan(0, next))
            {
                VecDot(vectors[next], earlier, out var overlap).Check();
                VecAXPY(vectors[next], -overlap, earlier).Check();
            }

            VecNormalize(vectors[next], out _).Check();
        }

        return vectors;
    }
}
