using System.Xml.Linq;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Reads the regions of an XDMF grid. The format has no word for them, so they are taken from the likeliest of the
/// attributes that give each cell a whole number.
/// </summary>
internal sealed class XdmfRegionReader(
    XdmfReferences references,
    XdmfArrays arrays,
    XElement grid,
    List<byte> cellDimensions
)
{
    /// <summary>Gmsh's physical groups, in which 0 means none.</summary>
    private const string GmshPhysical = "gmsh:physical";

    /// <summary>Gmsh's entities, which look like regions but are not the user's.</summary>
    private const string GmshGeometrical = "gmsh:geometrical";

    /// <summary>An attribute that gives more cells than this each a value of its own only numbers them.</summary>
    private const int MostSingleCellRegions = 1000;

    /// <summary>The names of attributes that are known to hold regions, the likeliest first.</summary>
    private static readonly string[] KnownNames = ["name_to_read", GmshPhysical, "label", "subdomains", "medit:ref"];

    public void AddTo(MeshSource source)
    {
        var candidates = references.Children(grid, "Attribute").Where(HoldsTags).OrderBy(Precedence).ToList();
        if (candidates.Count == 0 || source.HasUnsupported)
        {
            return;
        }

        var chosen = candidates[0];
        if (candidates.Count > 1)
        {
            var others = string.Join(", ", candidates.Skip(1).Select(other => $"\"{NameOf(other)}\""));
            source.Notes.Add($"Regions were taken from the attribute \"{NameOf(chosen)}\", and not from {others}.");
        }

        var tags = arrays.ReadFirst(chosen);
        var zeroIsNone = NameOf(chosen) == GmshPhysical;

        // The source numbers the elements of each dimension apart.
        var nextElement = new int[source.Elements.Length];
        for (var cell = 0; cell < tags.Length; cell++)
        {
            var dimension = cellDimensions[cell];
            var isUntagged = ElementList.IsUnset(tags[cell]) || (zeroIsNone && tags[cell] == 0);
            if (!isUntagged)
            {
                source.Elements[dimension].Tag(nextElement[dimension], (int)tags[cell]);
            }

            nextElement[dimension]++;
        }
    }

    private static string NameOf(XElement attribute) => attribute.Setting("Name") ?? "";

    private static int Precedence(XElement attribute)
    {
        var place = Array.IndexOf(KnownNames, NameOf(attribute));
        return place >= 0 ? place : KnownNames.Length;
    }

    private static bool AreDistinct(double[] values)
    {
        var seen = new HashSet<double>();
        foreach (var value in values)
        {
            if (!seen.Add(value))
            {
                return false;
            }
        }

        return true;
    }

    private bool HoldsTags(XElement attribute)
    {
        var name = NameOf(attribute);
        if (name == GmshGeometrical || !attribute.Has("Center", "Cell"))
        {
            return false;
        }

        var item = references.FirstChild(attribute, "DataItem");
        if (item is null || (!KnownNames.Contains(name) && LooksLikeResult(item)))
        {
            return false;
        }

        // A vector or a tensor has several values for each cell.
        var values = arrays.Read(item);
        var cellCount = cellDimensions.Count;
        if (cellCount > 0 && values.Length % cellCount != 0)
        {
            throw SafeXml.Error(
                attribute,
                Invariant($"an attribute has {values.Length} values for {cellCount} cells. Save the mesh again")
            );
        }

        return values.Length == cellCount
            && Array.TrueForAll(values, value => value == (int)value || ElementList.IsUnset(value))
            && (cellCount <= MostSingleCellRegions || !AreDistinct(values));
    }

    /// <summary>Whether an item holds floats, is made of other items, or belongs to a step in time.</summary>
    private bool LooksLikeResult(XElement item) =>
        item.Has("NumberType", "Float")
        || item.Has("DataType", "Float")
        || item.HasElements
        || grid.Children("Time").Any();
}
