using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>The vectors and matrices of a problem, before any condition is imposed.</summary>
internal static class Assembler
{
    extension(Integrator integrator)
    {
        /// <summary>The integrals of the residual.</summary>
        public IntegralDefinition[] Equation => integrator.Setup.Definition.Residual.Integrals;

        /// <summary>F(u; φᵢ) for each of the problem's own basis functions.</summary>
        public double[] Residual(double[] u)
        {
            var residual = new double[integrator.Space.DofCount];
            var sink = new VectorSink(integrator.Space, residual);
            Array.ForEach(integrator.Equation, integral => integrator.Add(integral, integral.Value, u, sink));
            return residual;
        }

        /// <summary>An empty matrix for the problem's own space or the enriched one.</summary>
        public MatrixSink CreateMatrix(FunctionSpace space, bool isReused)
        {
            var facetPairs = integrator
                .Equation.Where(integral => integral is { Kind: IntegralKind.InteriorFacet, Derivative: not null })
                .SelectMany(integrator.DomainOf);
            MatrixSink sink = null!;
            integrator.Communicator.Separately(() =>
                sink = new MatrixSink(
                    space,
                    Sparsity.Create(space, integrator.OwnedCells, [.. facetPairs], integrator.Workers),
                    isReused
                )
            );
            return sink;
        }

        /// <summary>Adds F′(u; φⱼ, φᵢ) in the problem's own space.</summary>
        public void AddJacobian(double[] u, Sink sink, bool[]? cells = null) =>
            Array.ForEach(integrator.Equation, integral =>
                integrator.Add(integral, integral.Unrolled ?? integral.Derivative, u, sink, cells: cells)
            );

        /// <summary>Adds F′(u; φᵢ, φⱼ) in any space.</summary>
        public void AddAdjoint(double[] u, Sink sink, Accuracy accuracy, bool[]? cells = null) =>
            Array.ForEach(integrator.Equation, integral =>
                integrator.Add(integral, integral.Adjoint, u, sink, accuracy, cells)
            );

        /// <summary>A goal's form, cell by cell.</summary>
        public double[] Functional(FormDefinition form, double[] u, Accuracy accuracy = Accuracy.Standard)
        {
            var values = new double[integrator.Space.Mesh.CellCount];
            var sink = new CellSink(values);
            Array.ForEach(form.Integrals, integral => integrator.Add(integral, integral.Value, u, sink, accuracy));
            return NonFinite.IsIn(values) ? throw NonFinite.Trace(integrator, form, u) : values;
        }
    }

    /// <summary>The cells on which a function is not zero.</summary>
    public static bool[] Support(FunctionSpace space, double[] coefficients)
    {
        var cells = new bool[space.Mesh.CellCount];
        for (var entry = 0; entry < space.CellDofs.Length; entry++)
        {
            if (coefficients[space.CellDofs[entry]] != 0)
            {
                cells[entry / space.Element.DofCount] = true;
            }
        }

        return cells;
    }
}
