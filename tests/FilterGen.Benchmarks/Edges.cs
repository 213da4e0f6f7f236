using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.Tests.Support;

namespace FilterGen.Benchmarks;

/// <summary>
/// The benchmark filters with their band edges moved a little, to show that no figure rests on a lucky coefficient.
/// </summary>
internal static partial class Edges
{
    /// <summary>Every band edge is multiplied by each of these. None changes an IIR filter's order.</summary>
    public static ImmutableArray<double> Moves { get; } = [1, 0.94, 1.07];

    public static string Label(double factor) => factor == 1 ? "" : Invariant($", edges times {factor}");

    public static string Moved(string name, double factor) =>
        Edge()
            .Replace(BenchmarkFilters.All[name], edge =>
                Invariant($"{factor * double.Parse(edge.Value, CultureInfo.InvariantCulture):R}")
            );

    [GeneratedRegex(@"(?<=(passband|stopband|cutoff) = [^;]*)[\d.]+")]
    private static partial Regex Edge();
}
