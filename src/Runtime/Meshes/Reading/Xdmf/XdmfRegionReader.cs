using System.Xml.Linq;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>Finds the attributes of an XDMF grid that may hold its regions.</summary>
internal sealed class XdmfRegionReader(XdmfReferences references, XdmfArrays arrays, XElement grid, int cellCount)
{
    public IEnumerable<CellArray> Candidates() =>
        references
            .Children(grid, "Attribute")
            .Where(HoldsTags)
            .Select(attribute => new CellArray(NameOf(attribute), arrays.ReadFirst(attribute)));

    private static string NameOf(XElement attribute) => attribute.Setting("Name") ?? "";

    private bool HoldsTags(XElement attribute)
    {
        var name = NameOf(attribute);
        if (RegionAttributes.IsBookkeeping(name) || !attribute.Has("Center", "Cell"))
        {
            return false;
        }

        var item = references.FirstChild(attribute, "DataItem");
        if (item is null || (!RegionAttributes.IsKnown(name) && LooksLikeResult(item)))
        {
            return false;
        }

        // A vector or a tensor has several values for each cell.
        var values = arrays.Read(item);
        if (cellCount > 0 && values.Length % cellCount != 0)
        {
            throw SafeXml.Error(
                attribute,
                Invariant($"an attribute has {values.Length} values for {cellCount} cells. Save the mesh again")
            );
        }

        return values.Length == cellCount && RegionAttributes.CouldBeTags(values);
    }

    /// <summary>
    /// Whether an item holds floats. One that does not say is taken to, if it is made of other items or belongs to a
    /// step in time.
    /// </summary>
    private bool LooksLikeResult(XElement item)
    {
        var holder = item.Has("ItemType", "HyperSlab") ? item.Children("DataItem").LastOrDefault() ?? item : item;
        return (holder.Setting("NumberType") ?? holder.Setting("DataType")) is { } type
            ? type.Equals("Float", StringComparison.OrdinalIgnoreCase) || holder.HasElements
            : item.HasElements || grid.Children("Time").Any();
    }
}
