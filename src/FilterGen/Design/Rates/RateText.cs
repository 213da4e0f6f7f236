using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.Design.Rates;

/// <summary>Stages at several rates in words, the same in terminals, reports and generated files.</summary>
internal static class RateText
{
    /// <summary>A phrase, such as "55-tap half-band, down by 2".</summary>
    public static string Describe(RatedFilter stage) =>
        stage.Rate.Changes ? $"{Describe(stage.Filter)}, {stage.Rate}" : Describe(stage.Filter);

    /// <summary>The phrases of stages in series.</summary>
    public static string Describe(Equivalent whole) => string.Join("; ", whole.Stages.Select(Describe));

    /// <summary>A phrase, such as "48 kHz to 8 kHz".</summary>
    public static string Rates(double inputRate, double outputRate) =>
        $"{Quantity.Hertz(inputRate)} to {Quantity.Hertz(outputRate)}";

    private static string Describe(DigitalFilter filter) =>
        filter switch
        {
            Fir { Order: 0 } => "gain",
            Fir fir => Invariant($"{fir.Taps.Length}-tap {KindOf(fir)}"),
            Cic cic => Invariant($"CIC of order {cic.Count}"),
            Boxcar boxcar => Invariant($"moving average of {boxcar.Length}"),
            Comb => "comb",
            Series series => string.Join(" and ", series.Parts.Select(Describe)),
            HalfBandAllpass pair => $"all-pass pair of {Quantity.Count(pair.Coefficients.Length, "section")}",
            _ => Invariant($"filter of order {filter.Order}"),
        };

    /// <summary>A lone zero near the ends of some taps is chance, and not a Nyquist filter's.</summary>
    private static string KindOf(Fir fir) =>
        fir.FindZeroSpacing() switch
        {
            2 when fir.Symmetry > 0 => "half-band",
            > 2 and int spacing when 4 * spacing < fir.Order => "Nyquist filter",
            _ => "FIR",
        };
}
