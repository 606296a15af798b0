namespace Compiler.Tests.Project;

/// <summary>The comparison behind the manual's tests forgives what varies between runs, and nothing else.</summary>
internal sealed class ShownOutputTests
{
    [TestCase("Heat: 482.1 W/m", "Heat:   482.0731 W/m\r\n")]
    [TestCase("75.84594045", "75.84594046")]
    [TestCase("1\n  ...\n4", "1\n2\n3\n4")]
    [TestCase("level cells ...", "level cells dofs")]
    [TestCase("0 24 65 75.8 -6.15e-02 - 1 0.31", "0 24 65 75.8 -6.15e-02 - 1 12.50")]
    [TestCase("in 0.25 s (assembly 0.05, other 0.20).", "in 3.00 s (assembly 1.00, other 2.00).")]
    public void TheSameOutputMatches(string shown, string printed) => Assert.That(ShownOutput.Matches(shown, printed));

    [TestCase("Heat: 482.1 W/m", "Heat: 482.2 W/m")]
    [TestCase("Heat: 482.1 W/m", "Heat: 482.1 W")]
    [TestCase("-6.15e-02", "6.15e-02")]
    [TestCase("-6.15e-02", "-6.16e-02")]
    [TestCase("1e-03", "1e-04")]
    [TestCase("524 dofs", "525 dofs")]
    [TestCase("0.5", "NaN")]
    [TestCase("1", "1\n2")]
    [TestCase("1\n2", "1")]
    [TestCase("1\n...\n5", "1\n2\n3\n4")]
    [TestCase("0 24 ...", "0 25 65")]
    [TestCase("0 24 65 75.8 -6.15e-02 - 1 0.31", "0 24 65 75.8 -6.15e-02 - 2 0.31")]
    public void OtherOutputDoesNot(string shown, string printed) =>
        Assert.That(ShownOutput.Matches(shown, printed), Is.False);
}
