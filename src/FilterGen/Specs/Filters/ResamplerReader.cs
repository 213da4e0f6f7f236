using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Resamplers;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the keys of a resampler.</summary>
internal static class ResamplerReader
{
    private const string ChoosesItsSize = "FilterGen sizes a resampler's stages by the mask. Remove this key.";

    private static readonly KeySet Keys = new();

    public static QuantityKey OutputRate { get; } =
        Keys.Add(
            Frequency("output_rate", "The rate of the output, such as \"44.1 kHz\".") with
            {
                Details =
                    Invariant(
                        $"Its ratio to the input's is one of whole numbers, of at most {Resampler.MaxPhases:N0} and "
                    ) + Invariant($"{RateChange.MaxFactor:N0}."),
                HintIfMissing = "Add the rate that you want, like output_rate = \"8 kHz\".",
            }
        );

    private static readonly QuantityKey Passband = Keys.Add(
        Frequency(MaskKeys.Passband.Name, "The edge up to which the gain varies by at most ripple.") with
        {
            Details = "It lies under half the lower rate.",
            HintIfMissing = "It is the highest frequency to keep, and lies under half the lower rate.",
        }
    );

    private static readonly QuantityKey Stopband = Keys.Add(
        Frequency(MaskKeys.Stopband.Name, "The edge from which the loss is at least attenuation.") with
        {
            Details = "At half the lower rate, it keeps aliases out of the transition band too.",
            DefaultHelp = "the lower rate less `passband`",
        }
    );

    private static readonly QuantityKey Ripple = Keys.Add(
        MaskKeys.Ripple with
        {
            Min = Resampler.MinRippleDb,
            HintIfMissing = "It is the most that the passband may vary, like ripple = \"0.1 dB\".",
        }
    );

    private static readonly QuantityKey Attenuation = Keys.Add(
        MaskKeys.Attenuation with
        {
            Max = Resampler.MaxAttenuationDb,
            HintIfMissing = "It is the least loss of aliases and images, like attenuation = \"70 dB\".",
        }
    );

    private static readonly ChoiceKey<bool?> Phase = Keys.Add(
        new ChoiceKey<bool?>("phase", [new("linear", false), new("any", true)])
        {
            Help = "With any, FilterGen may also take recursive stages, which can cost less and delay less.",
            Default = false,
        }
    );

    public static FilterKind Kind { get; } =
        FilterKind.Of([new(Resampler.Name)], new("Resamplers", "rates.md#resamplers", Keys), (filter, _) =>
            Read(filter)
        ) with
        {
            NeedsSampleRate = true,
            TelltaleKey = OutputRate,
            Advice =
            [
                (PrototypeReader.Order, ChoosesItsSize),
                (FirReader.Taps, ChoosesItsSize),
                (BandKeys.Cutoff, "a resampler is sized by its mask. Write passband in place of this key."),
            ],
        };

    /// <summary>The factors that output_rate asks for; null if it is absent or wrong.</summary>
    /// <param name="table">The stage.</param>
    /// <param name="inputRate">The rate that reaches it.</param>
    public static RateChange? ReadRate(TableReader table, double inputRate)
    {
        if (table.Read(OutputRate) is not { } outputRate)
        {
            return null;
        }

        RateChange? rate = RateRatio.Find(inputRate, outputRate);
        if (rate is not { Changes: true })
        {
            table.Reject(OutputRate, ExplainRatio(inputRate, outputRate));
            return null;
        }

        return rate;
    }

    private static string ExplainRatio(double inputRate, double outputRate)
    {
        static string Written(double hertz) => Quantity.Rounded(hertz, RateRatio.Digits);

        if (RateRatio.AreEqual(outputRate, inputRate))
        {
            return $"the rate that reaches this stage is {Quantity.Hertz(inputRate)} already. "
                + "Write another rate, or use a family such as equiripple, without this key.";
        }

        if (RateRatio.Nearest(inputRate, outputRate).Select(Written).ToArray() is [_, ..] nearest)
        {
            return $"{Written(inputRate)} Hz and {Written(outputRate)} Hz are in no ratio of whole numbers of which "
                + Invariant($"the smaller is at most {Resampler.MaxPhases}, and the larger {RateChange.MaxFactor}. ")
                + $"Write the nearest rate that is in one: {UserText.List(nearest, "or")}.";
        }

        var most = new RateChange(RateChange.MaxFactor, 1);
        double furthest = RateRatio.Apply(outputRate > inputRate ? most : most.Inverse, inputRate);
        return Invariant($"a change of rate may be by a factor of {RateChange.MaxFactor} at most, which from ")
            + $"{Quantity.Hertz(inputRate)} reaches {Written(furthest)} Hz. "
            + "Go part of the way here, and the rest in another specification.";
    }

    private static Resampler? Read(FilterTable filter)
    {
        TableReader table = filter.Table;
        foreach (Key key in Keys.Where(key => key.IsRequired))
        {
            filter.Require(key);
        }

        RejectKeysByHand(table);
        double? ripple = table.Read(Ripple);
        double? attenuation = table.Read(Attenuation);
        BandKeys.CheckLosses(table, ripple, attenuation);
        bool allowsAnyPhase = table.ReadOrDefault(Phase);
        double? passband = table.Read(Passband);
        double? stopband = table.Read(Stopband);
        if (filter.SampleRate is not { } filterRate || passband is not { } pass)
        {
            return null;
        }

        RateChange rate = filter.Rate.Own;
        double lowerRate = filterRate / Math.Max(rate.Up, rate.Down);
        CheckEdges(filter, pass, stopband, lowerRate);
        if (ripple is not { } rippleDb || attenuation is not { } attenuationDb)
        {
            return null;
        }

        var mask = new Mask(Band.Lowpass, [pass], [stopband ?? lowerRate - pass], rippleDb, attenuationDb);
        return new(rate, mask, allowsAnyPhase, filterRate, filter.GainDb);
    }

    private static void RejectKeysByHand(TableReader table)
    {
        if (table.Has(BandKeys.BandKey))
        {
            table.Reject(BandKeys.BandKey, "a resampler is always a low-pass. Remove this key.");
        }

        foreach (Key key in RateKeys.All.Where(table.Has))
        {
            table.Reject(key, $"a resampler takes its factors from {OutputRate}. Remove this key.");
        }
    }

    private static void CheckEdges(FilterTable filter, double passband, double? stopband, double lowerRate)
    {
        TableReader table = filter.Table;

        // What lies above this edge folds onto the passband, or is an image of it.
        double firstAlias = lowerRate - passband;
        string toDefault = $"remove this key for {Quantity.Hertz(firstAlias)}";
        if (passband * BandKeys.MinTransitionRatio >= lowerRate / 2)
        {
            table.Reject(
                Passband,
                $"the edge at {Quantity.Hertz(passband)} must lie under half the lower rate, "
                    + $"{Quantity.Hertz(lowerRate / 2)}. Lower it, such as to {Quantity.Hertz(0.4 * lowerRate)}."
            );
        }
        else if (stopband <= passband * BandKeys.MinTransitionRatio)
        {
            table.Reject(
                Stopband,
                $"the stopband lies above the passband ({Quantity.Hertz(passband)}), with a gap between them. "
                    + $"Raise it, or {toDefault}."
            );
        }
        else if (stopband * BandKeys.MinTransitionRatio >= lowerRate)
        {
            table.Reject(
                Stopband,
                $"the stopband must start under the lower rate, {Quantity.Hertz(lowerRate)}, "
                    + $"or no part of the passband is kept apart from its aliases and images. Lower it, or {toDefault}."
            );
        }
        else if (stopband > firstAlias * BandKeys.MinTransitionRatio)
        {
            string harm = filter.Rate.Own.Up < filter.Rate.Own.Down ? "folds onto" : "holds images of";
            filter.Problems.Warn(
                table.OriginOf(Stopband.Name),
                table.PathOf(Stopband.Name),
                $"the band from {Quantity.Hertz(firstAlias)} to {Quantity.Hertz(stopband.Value)} {harm} the passband, "
                    + $"and the mask does not stop it. If that matters, {toDefault}."
            );
        }
    }

    private static QuantityKey Frequency(string name, string help) =>
        new(name, Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz) { Help = help };
}
