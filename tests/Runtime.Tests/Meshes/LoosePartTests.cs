using FormCompiler;

namespace Runtime.Tests.Meshes;

public class LoosePartTests
{
    [TestCase(1, true)]
    [TestCase(0.5, true)]
    [TestCase(1.5, false)]
    public void PartsThatMeetWithoutSharingVerticesAreNoted(double shift, bool meet)
    {
        var mesh = Mesh.FromArrays(
            [(0, 0), (1, 0), (1, 1), (shift, 0.2), (shift + 1, 0.3), (shift, 0.4)],
            [
                [0, 1, 2],
                [3, 4, 5],
            ]
        );
        Assert.That(mesh.Notes.Any(note => note.Contains("not joined", StringComparison.Ordinal)), Is.EqualTo(meet));
    }
}
