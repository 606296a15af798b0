using FormCompiler.Elements;
using FormCompiler.LinearSolvers;
using FormCompiler.Spaces;
using static FormCompiler.Distributed.Native;

namespace FormCompiler.Distributed;

/// <summary>Tells PETSc what the rows mean: which unknown each belongs to, and which motions cost no energy.</summary>
internal static class Fields
{
    public static void SetNearNullSpace(PetscMatrix matrix, MpiCommunicator communicator)
    {
        if (matrix.Layout.Space.Element.Elements.Length == 1)
        {
            WithNearNullSpace(matrix.Layout.Space, 0, communicator, motions =>
                MatSetNearNullSpace(matrix.Handle, motions).Check()
            );
        }
    }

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

    // A field's rows come in the same order in a space of its own as among the others'. PETSc wants the vectors orthonormal.
    private static void WithNearNullSpace(
        FunctionSpace space,
        int field,
        MpiCommunicator communicator,
        Action<nint> attach
    )
    {
        var (element, rank) = (space.Element.Elements[field], space.Element.TensorRanks[field]);
        if (element.Family != ElementFamily.Lagrange || rank > 1)
        {
            return;
        }

        var alone =
            space.Element.Elements.Length == 1
                ? space
                : new FunctionSpace(space.Mesh, new MixedElement([element], [rank]));
        var (layout, motions) = (
            new RowLayout(alone, communicator),
            Structures.Of(alone, isSymmetric: false).NearNullSpace()
        );
        var vectors = new nint[motions.Length];
        for (var next = 0; next < vectors.Length; next++)
        {
            layout.Write(motions[next], vectors[next] = layout.CreateVector());
            foreach (var earlier in vectors.AsSpan(0, next))
            {
                VecDot(vectors[next], earlier, out var overlap).Check();
                VecAXPY(vectors[next], -overlap, earlier).Check();
            }

            VecNormalize(vectors[next], out _).Check();
        }

        MatNullSpaceCreate(Mpi.World, hasConstant: 0, vectors.Length, vectors, out var nullSpace).Check();
        attach(nullSpace);
        MatNullSpaceDestroy(ref nullSpace).Check();
        Array.ForEach(vectors, vector => VecDestroy(ref vector).Check());
    }
}
