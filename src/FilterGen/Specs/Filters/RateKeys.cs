using FilterGen.Design.Digital;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the keys by which a stage changes the sample rate by hand.</summary>
internal static class RateKeys
{
    public static KeySet All { get; } = new();

    public static IntegerKey Decimate { get; } =
        All.Add(
            new IntegerKey("decimate", 1, RateChange.MaxFactor)
            {
                Help = "Keeps one in so many samples of the filter's output, starting with the first.",
                Details = "See [Changing the sample rate](rates.md#by-hand). A `resampler` does not take it.",
                Default = 1,
            }
        );

    public static IntegerKey Interpolate { get; } =
        All.Add(
            new IntegerKey("interpolate", 1, RateChange.MaxFactor)
            {
                Help = "Raises the rate so many times before the filter, whose edges are then at that higher rate.",
                Details = "A `resampler` does not take it.",
                Default = 1,
            }
        );

    /// <summary>The factors as written; null if one is wrong.</summary>
    public static RateChange? Read(TableReader table)
    {
        int? Factor(IntegerKey key) => table.Has(key) ? table.Read(key) : key.Default;

        return (Factor(Interpolate), Factor(Decimate)) is (int up, int down) ? new(up, down) : null;
    }
}
