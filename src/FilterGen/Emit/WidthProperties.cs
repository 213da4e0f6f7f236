using FilterGen.FixedPoint.Graph;

namespace FilterGen.Emit;

/// <summary>The released properties of a view that stand for the input and the output alike.</summary>
internal static class WidthProperties
{
    /// <summary>Withholds them where the two widths differ.</summary>
    /// <param name="widths">The filter's.</param>
    /// <param name="names">Each has the word sample, and two successors with input and output in its place.</param>
    public static ImmutableDictionary<string, string> Withheld(SampleWidths widths, params string[] names) =>
        (widths.AreEqual ? [] : names).ToImmutableDictionary(
            name => name,
            name =>
                $"{name} stands for the input and the output alike, and this filter has {widths}. "
                + $"Read {Successor(name, "input")} or {Successor(name, "output")} instead"
        );

    private static string Successor(string name, string side) => name.Replace("sample", side, StringComparison.Ordinal);
}
