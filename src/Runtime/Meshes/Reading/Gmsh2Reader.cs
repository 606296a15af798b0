using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes.Reading;

/// <summary>MSH 2, in which each element carries its own tags. The first is its physical group, or 0 for none.</summary>
internal sealed class Gmsh2Reader(GmshScanner scanner, bool isBinary) : GmshReader(scanner, isBinary)
{
    protected override bool ReadSection(string name)
    {
        switch (name)
        {
            case "Nodes" or "ParametricNodes":
                ReadNodes(parametric: name != "Nodes");
                return true;
            case "Elements":
                ReadElements();
                return true;
            default:
                return false;
        }
    }

    private void ReadNodes(bool parametric)
    {
        for (var remaining = TextCount(4, "nodes"); remaining > 0; remaining--)
        {
            AddNodeNumber(Scanner.IsBinary ? Scanner.Int() : Scanner.Size());
            ReadPosition();
            if (parametric)
            {
                var (dimension, _) = (Scanner.Int(), Scanner.Int());
                Scanner.SkipReals(dimension is 1 or 2 ? dimension : 0);
            }
        }
    }

    /// <summary>Text gives the type and the number of tags with each element. Binary gives them once for a run of elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadElements()
    {
        for (var remaining = TextCount(3, "elements"); remaining > 0; )
        {
            var label = Scanner.IsBinary ? 0 : Scanner.Size();
            var type = ElementType(Scanner.Int());
            var run = Scanner.IsBinary ? Scanner.Count(Scanner.Int(), 1 + type.NodeCount, "elements") : 1;
            var tagCount = Scanner.Count(Scanner.Int(), 1, "tags");
            for (remaining -= run; run > 0; run--)
            {
                label = Scanner.IsBinary ? Scanner.Int() : label;
                var group = tagCount > 0 ? Scanner.Int() : 0;
                for (var tag = 1; tag < tagCount; tag++)
                {
                    Scanner.Int();
                }

                ReadElement(label, type, group == 0 ? [] : [group], wideNumbers: !Scanner.IsBinary);
            }
        }
    }
}
