namespace FormCompiler.Output;

/// <summary>
/// A field at the <see cref="Meshes.LagrangeNodes"/> of each cell. It is zero in the cells that lack it.
/// </summary>
internal interface INodalValues
{
    /// <summary>The degree of the nodes, which need not be that of the field.</summary>
    int Degree { get; }

    int Components { get; }

    /// <summary>The length of a vector, or of a tensor's row.</summary>
    int RowLength { get; }

    /// <summary>[node][vertex], as <see cref="Meshes.LagrangeNodes.Of"/> gives them.</summary>
    int[][] Nodes { get; }

    /// <summary>Writes the field's values on a cell, as [node, component].</summary>
    void Read(int cell, Span<double> values);
}
