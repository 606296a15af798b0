using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using FormCompiler;

namespace Benchmarks;

/// <summary>Timing and printing, as the peers' scripts do them.</summary>
internal static class Harness
{
    public static double Seconds(Action action)
    {
        var start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static double Best(int repeats, Action action) =>
        Enumerable
            .Range(0, repeats)
            .Min(_ =>
            {
                GC.Collect();
                return Seconds(action);
            });

    public static void Print(object line) => Console.WriteLine(JsonSerializer.Serialize(line));

    public static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    public static Mesh Load(string name) => Mesh.Load(Path.Combine(AppContext.BaseDirectory, "meshes", name));

    /// <summary>The names asked for, or all if there are none.</summary>
    public static IEnumerable<string> Chosen(string[] asked, IEnumerable<string> all) =>
        asked.FirstOrDefault(name => !all.Contains(name)) is { } unknown
            ? throw new ArgumentException($"There is no benchmark '{unknown}'. There are: {string.Join(", ", all)}.")
        : asked.Length > 0 ? asked
        : all;
}
