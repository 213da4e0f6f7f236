using FilterGen.Design.Families;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the keys of one way of a crossover.</summary>
internal static class LinkwitzRileyReader
{
    private static readonly LinkwitzRiley Family = new();
    private static readonly KeySet Keys = new(BandKeys.BandKey);

    private static readonly IntegerKey Order = Keys.Add(
        new IntegerKey("order", 2, Family.HighestOrder)
        {
            Help = "An even number; the slope is 6 dB an octave for each.",
            Details = "A band filter has twice the poles.",
            HintIfMissing = "Give an even one, like order = 4 for 24 dB an octave.",
        }
    );

    private static readonly QuantitiesKey Cutoff = Keys.Add(
        MaskKeys.Edges("cutoff", "The crossover frequency, where the gain is one half (-6 dB).") with
        {
            HintIfMissing = "Give the crossover frequency, like cutoff = \"2 kHz\".",
        }
    );

    public static FilterKind Kind { get; } =
        FilterKind.Of([new(LinkwitzRiley.Name)], new("Crossovers", "audio.md#crossovers", Keys), (filter, _) =>
            Read(filter)
        ) with
        {
            Advice =
            [
                .. MaskKeys.All.Select(key =>
                    (key, "a crossover is sized by order and cutoff, and takes no mask. Remove this key.")
                ),
            ],
        };

    private static PrototypeFilter? Read(FilterTable filter)
    {
        TableReader table = filter.Table;
        filter.Require(Order);
        filter.Require(Cutoff);
        Band? band = table.Has(BandKeys.BandKey) ? table.Read(BandKeys.BandKey) : BandKeys.BandKey.Default;
        ImmutableArray<double>? edges = BandKeys.ReadEdges(filter, Cutoff, band);
        int? order = table.Read(Order);
        if (order is { } odd && int.IsOddInteger(odd))
        {
            table.Reject(Order, LinkwitzRiley.OddOrder(odd).Message);
        }

        if (filter.HasProblems || band is null || edges is null || order is null)
        {
            return null;
        }

        var levels = new LossLevels(LossLevels.HalfPower, LossLevels.HalfPower);
        EdgeSizing sizing = new(
            order.Value,
            band.Value,
            edges.Value,
            LinkwitzRiley.HalfAmplitude,
            levels,
            HasRipple: false
        );
        return new PrototypeFilter(Family, band.Value, sizing, filter.SampleRate, filter.GainDb);
    }
}
