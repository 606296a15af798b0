using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>
/// For each node of a space, the cells whose dofs it is coupled to: its own cells, and those across their interior
/// facets. A node is the dofs of one mesh entity, and is known by the first of them. Other dofs have no cells here.
/// </summary>
internal sealed class NodeCouplings
{
    private readonly FunctionSpace _space;
    private readonly int[] _localSizes;
    private readonly int[] _cells = [];

    // A node's count goes to _starts[node + 2]. Summing leaves its start in _starts[node + 1], and filling advances
    // that to its end. So finally its cells lie from _starts[node] to _starts[node + 1].
    private readonly int[] _starts;

    /// <summary>Couples within each owned cell, or every cell if that is null, and across the given facets.</summary>
    public NodeCouplings(FunctionSpace space, bool[]? ownedCells, CellSet[] interiorFacets)
    {
        var element = space.Element;
        _space = space;
        _localSizes = Array.ConvertAll(element.Nodes, node => element.NodeSizes[node.Dimension]);
        _starts = new int[space.DofCount + 2];
        FirstLocalDofs = Array.ConvertAll(element.Nodes, node => node.FirstDof);
        Sizes = new int[space.DofCount];

        Visit(Pass.Count, ownedCells, interiorFacets);
        for (var i = 2; i < _starts.Length; i++)
        {
            _starts[i] += _starts[i - 1];
        }

        _cells = Pages.Uninitialised<int>(_starts[^1]);
        Visit(Pass.Fill, ownedCells, interiorFacets);
    }

    private enum Pass
    {
        Count,
        Fill,
    }

    /// <summary>The first local dof of each node of a cell.</summary>
    public int[] FirstLocalDofs { get; }

    /// <summary>The number of dofs of each node, and zero at a dof that begins none or is coupled to nothing.</summary>
    public int[] Sizes { get; }

    /// <summary>The cells of a node, in which one may occur several times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> CellsOf(int node) => _cells.AsSpan(_starts[node], _starts[node + 1] - _starts[node]);

    /// <summary>The total length of the lists of the nodes from start up to end.</summary>
    public int CountIn(int start, int end) => _starts[end] - _starts[start];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(Pass pass, bool[]? ownedCells, CellSet[] interiorFacets)
    {
        for (var cell = 0; cell < _space.Mesh.CellCount; cell++)
        {
            if (ownedCells is null || ownedCells[cell])
            {
                Couple(pass, cell, cell);
            }
        }

        foreach (var set in interiorFacets)
        {
            for (var item = 0; item < set.Count; item++)
            {
                var plus = set.Cells[item];
                var minus = set.Minus!.Cells[item];
                Couple(pass, plus, minus);
                Couple(pass, minus, plus);

                // The owner of the plus side adds the facet's whole matrix, even the block of another's cell.
                if (ownedCells is not null && !ownedCells[minus])
                {
                    Couple(pass, minus, minus);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Couple(Pass pass, int rowCell, int columnCell)
    {
        var dofs = _space.DofsOf(rowCell);
        var firstLocalDofs = FirstLocalDofs;
        for (var local = 0; local < firstLocalDofs.Length; local++)
        {
            var node = dofs[firstLocalDofs[local]];
            if (pass == Pass.Count)
            {
                _starts[node + 2]++;
                Sizes[node] = _localSizes[local];
            }
            else
            {
                ref var next = ref _starts[node + 1];
                _cells[next] = columnCell;
                next++;
            }
        }
    }
}
