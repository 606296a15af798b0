using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Kernels;
using FormCompiler.Contract;
using static FormCompiler.Compiler.Emission.SourceWriter;

namespace FormCompiler.Compiler.Emission;

/// <summary>One kernel as C#: a class of methods for each vector width, and the tables that tell the runtime about its slots.</summary>
internal sealed class KernelSource
{
    private const int CopiesPerMethod = 400;
    private const string Optimised =
        "[MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]";

    private readonly string _summary;
    private readonly KernelGraph _kernel;
    private readonly bool _isMatrix;
    private readonly Schedule _schedule;
    private readonly List<List<string>> _cellMethods;
    private readonly List<List<string>> _pointMethods;

    public KernelSource(string name, string summary, KernelGraph kernel, DegreeEstimator degrees, bool isMatrix)
    {
        (Name, _summary, _kernel, _isMatrix, _schedule) = (
            name,
            summary,
            kernel,
            isMatrix,
            new Schedule(kernel, degrees, isMatrix)
        );
        _pointMethods = _schedule.PointMethods.ConvertAll(method => new MethodBody(_schedule, method).Statements);
        _cellMethods = _schedule.CellMethods.ConvertAll(method => new MethodBody(_schedule, method).Statements);
        _cellMethods.AddRange(
            _schedule
                .Copies.Select(
                    (copy, i) =>
                        (
                            Statement: $"{copy.Slot.Reference} = {MethodBody.Load(_schedule, copy.Value)};",
                            Method: i / CopiesPerMethod
                        )
                )
                .GroupBy(copy => copy.Method, copy => copy.Statement)
                .Select(method => method.ToList())
        );
    }

    public string Name { get; }

    public int OperationCount => Count(_schedule.CellMethods) + Count(_schedule.PointMethods);

    public void WriteClass(SourceWriter source)
    {
        source.Line($"// {_summary}");
        source.Open($"file static class {Name}");
        WriteSlots(source, "Cell", _schedule.CellSlots);
        WriteSlots(source, "Point", _schedule.PointSlots);
        source.Line(Optimised);
        source.Open("public static void Run(ref double cellSlots, ref double pointSlots, int pointCount)");
        source.Line("ref Cell cell = ref Unsafe.As<double, Cell>(ref cellSlots);");
        source.Lines(_cellMethods.Select((_, i) => $"PerCell{Literal(i)}(ref cell);"));
        if (_pointMethods.Count > 0)
        {
            source.Open("for (int q = 0; q < pointCount; q++)");
            source.Line("ref Point point = ref Unsafe.Add(ref Unsafe.As<double, Point>(ref pointSlots), q);");
            source.Lines(_pointMethods.Select((_, i) => $"PerPoint{Literal(i)}(ref cell, ref point);"));
            source.Close();
        }

        source.Close();
        WriteMethods(source, "PerCell", "ref Cell cell", _cellMethods);
        WriteMethods(source, "PerPoint", "ref Cell cell, ref Point point", _pointMethods);
        source.Close();
    }

    public void WriteDefinition(SourceWriter source)
    {
        source.Open($"private static Kernel {Name}() => new Kernel(", bracket: "");
        source.Line(
            $"Wide.{Name}.Run, Native.{Name}.Run, degree: {Literal(_kernel.Degree)}, naturalDegree: {Literal(_kernel.NaturalDegree)},"
        );
        source.Line(
            $"cellSlots: {Literal(_schedule.CellSlots.Count)}, pointSlots: {Literal(_schedule.PointSlots.Count)}, "
                + $"cellOperations: {Literal(Count(_schedule.CellMethods))}, pointOperations: {Literal(Count(_schedule.PointMethods))},"
        );
        source.Open("inputs: // per point, slot, kind; index, component, derivative (3), side", "[");
        source.Lines(
            _schedule.Inputs.Select(input =>
                Row(_schedule.HomeOf(input)!, (int)KindOf(input.Symbol), Pullback.JetOf(input.Symbol))
            )
        );
        source.Close("],");
        source.Open(
            _isMatrix
                ? "outputs: // the first entry of the matrix"
                : "outputs: // per point, slot, channel; test jet; trial jet",
            "["
        );
        source.Lines(
            _kernel
                .Outputs.Take(_isMatrix ? 1 : int.MaxValue)
                .Select((output, i) => Row(_schedule.Outputs[i], output.Channel, output.Test, output.Trial))
        );
        source.Close("]");
        source.Close(");");
    }

    private static int Count(List<List<Node>> methods) =>
        methods.Sum(method => method.Count(node => node.Op != Op.Negate));

    private static string Row(Slot slot, int third, params Jet[] jets) =>
        $"{(slot.PerPoint ? "1" : "0")}, {Literal(slot.Index)}, {Literal(third)},"
        + string.Concat(
            jets.Select(jet =>
                "  "
                + string.Join(
                    " ",
                    new[]
                    {
                        jet.Field,
                        jet.Component,
                        jet.Derivative.X,
                        jet.Derivative.Y,
                        jet.Derivative.Z,
                        jet.Side,
                    }.Select(n => Literal(n) + ",")
                )
            )
        )
        + $" // {slot.Name}";

    private static InputKind KindOf(Symbol symbol) =>
        symbol.Kind switch
        {
            SymbolKind.Parameter => InputKind.Parameter,
            SymbolKind.Vertex => InputKind.Vertex,
            SymbolKind.ReferenceNormal => InputKind.ReferenceNormal,
            SymbolKind.ReferencePoint => InputKind.ReferencePoint,
            SymbolKind.ReferenceUnknown => InputKind.Unknown,
            SymbolKind.Data => InputKind.Data,
            _ => throw new InvalidOperationException($"A kernel cannot be given a {symbol.Kind}."),
        };

    private static void WriteSlots(SourceWriter source, string name, List<Slot> slots)
    {
        source.Open($"private struct {name}");
        source.Lines(
            slots
                .GroupBy(slot => slot.Index / 10, slot => slot.Name)
                .Select(row => $"public Lanes {string.Join(", ", row)};")
        );
        source.Close();
        source.Line();
    }

    private static void WriteMethods(SourceWriter source, string name, string parameters, List<List<string>> methods)
    {
        for (var i = 0; i < methods.Count; i++)
        {
            source.Lines(["", Optimised]);
            source.Open($"private static void {name}{Literal(i)}({parameters})");
            source.Lines(methods[i]);
            source.Close();
        }
    }
}
