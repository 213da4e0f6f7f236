using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Rates;
using FilterGen.Design.Rational;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Figures;

/// <summary>The part of a response that is worth showing.</summary>
internal readonly record struct Viewport(FrequencyRange Hertz, double BottomDb, double TopDb)
{
    private const double MinDepthDb = 80;
    private const double DepthUnderStopbandDb = 30;

    // A response that spans less than this has no stopband.
    private const double ShallowDb = 50;

    // Without a mask, a change of rate is taken to hold its aliases this far down.
    private const double AliasDepthDb = 100;

    // Without a mask, this much is shown of the passband of coefficients that have a stopband.
    private const double DefaultPassbandDepthDb = 4;

    // A view of the passband reaches at most this ratio beyond its edges.
    private const double EdgeMargin = 1.2;

    private const double BandwidthsAroundTooth = 4;

    // A longer comb or moving average is shown on a logarithmic axis, where its first teeth stand apart.
    private const int MaxEvenOrder = 64;

    // So is a change of rate by more than this, whose passband would otherwise be a sliver.
    private const int MaxEvenFactor = 8;

    /// <summary>
    /// A decade beyond the edges of a low-pass or high-pass, a few bandwidths around a narrow band, and all of an FIR.
    /// </summary>
    public static Viewport Whole(IDesign design, Mask? mask)
    {
        double attenuationDb = mask?.AttenuationDb ?? OwnAttenuationDb(design);
        double depth = Math.Max(MinDepthDb, attenuationDb + DepthUnderStopbandDb);
        double top = mask is null && GainSpan(design) is { } span ? span.PeakDb : design.GainDb;
        return new(WholeRange(design, mask), top - depth, top + (depth / 10));
    }

    /// <summary>
    /// The passband and its corners; for an equaliser, which has no stopband, all of its range of gains.
    /// </summary>
    public static Viewport Passband(IDesign design, Mask? mask)
    {
        if (mask is not null)
        {
            FrequencyRange range = PassbandRange(design, mask, mask.Band);
            return new(range, design.GainDb - (1.4 * mask.RippleDb), design.GainDb + (1.2 * mask.RippleDb));
        }

        if (GainSpan(design) is (double floorDb, double peakDb))
        {
            double span = peakDb - floorDb;
            double depth = span < ShallowDb ? Math.Max(span, 1) : DefaultPassbandDepthDb + BoostDb(design, peakDb);
            FrequencyRange? lobe = design is DirectDesign direct ? FirstLobe(direct.Coefficients) : null;
            return new(lobe ?? WholeRange(design, mask), peakDb - (1.1 * depth), peakDb + (0.1 * depth));
        }

        PlacedPrototype prototype = ((IPrototypeDesign)design).Prototype;
        double lossDb = Math.Max(3, LossLevels.ToDecibels(prototype.Levels.Pass));
        return new(
            PassbandRange(design, mask, prototype.Transform.Band),
            design.GainDb - (1.4 * lossDb),
            design.GainDb + (0.3 * lossDb)
        );
    }

    /// <summary>The range of gains of a design that has no corners to go by; null for any other.</summary>
    private static (double FloorDb, double PeakDb)? GainSpan(IDesign design) =>
        design switch
        {
            DirectDesign direct => (direct.FindFloorDb(), direct.FindPeakDb()),
            TransferFunction transfer => transfer.FindGainSpan(),
            _ => null,
        };

    /// <summary>How far a chain rises over its nominal gain, which a view of its passband must still reach.</summary>
    private static double BoostDb(IDesign design, double peakDb) =>
        design is ChainDesign or Sketch ? Math.Clamp(peakDb - design.GainDb, 0, ShallowDb) : 0;

    /// <summary>The passband of a moving average or a CIC filter, or one tooth of a comb; otherwise null.</summary>
    private static FrequencyRange? FirstLobe(DigitalFilter filter)
    {
        if (filter is Comb comb)
        {
            double reach = Math.Min(BandwidthsAroundTooth * comb.BandwidthHz, comb.FundamentalHz / 2);
            return new(comb.FundamentalHz - reach, Math.Min(comb.FundamentalHz + reach, comb.SampleRate / 2));
        }

        if (filter is Cic cic)
        {
            return new(0, cic.SampleRate / cic.Length / 2);
        }

        // The gain of a long one is 4 dB down halfway to its first null.
        return filter is Boxcar boxcar ? new(0, boxcar.SampleRate / boxcar.Length / 2) : null;
    }

    /// <summary>Whether equal steps from DC show a filter best: it has only taps, and a few teeth at most.</summary>
    private static bool IsEvenlySpread(DigitalFilter filter) =>
        filter.Parts.All(part => part is Fir or Boxcar { Order: <= MaxEvenOrder } or Comb { Order: <= MaxEvenOrder });

    private static double OwnAttenuationDb(IDesign design) =>
        design switch
        {
            IPrototypeDesign placed => LossLevels.ToDecibels(placed.Prototype.Levels.Stop),
            DirectDesign { Coefficients: Equivalent or Cic } => AliasDepthDb,
            _ => ShallowDb,
        };

    private static ImmutableArray<double> Cutoffs(IDesign design) =>
        design is IPrototypeDesign placed ? placed.EdgesAt(LossLevels.HalfPower) : [];

    private static FrequencyRange PassbandRange(IDesign design, Mask? mask, Band band)
    {
        FrequencyRange whole = WholeRange(design, mask);
        double[] edges = [.. Cutoffs(design), .. mask?.PassEdges ?? []];
        double bandMargin = Math.Min(EdgeMargin, Math.Pow(edges.Max() / edges.Min(), 0.1));
        return band switch
        {
            Band.Lowpass => whole with { High = Math.Min(edges.Max() * EdgeMargin, whole.High) },
            Band.Highpass => whole with { Low = edges.Min() / EdgeMargin },
            Band.Bandpass => new(edges.Min() / bandMargin, Math.Min(edges.Max() * bandMargin, whole.High)),
            _ => whole,
        };
    }

    private static FrequencyRange WholeRange(IDesign design, Mask? mask)
    {
        if (design is ExactResponse exact)
        {
            return exact.View;
        }

        if (design is TransferFunction transfer)
        {
            return transfer.View;
        }

        ImmutableArray<double> cutoffs = Cutoffs(design);
        double[] edges = [.. cutoffs, .. mask?.PassEdges ?? [], .. mask?.StopEdges ?? []];
        if (design is DirectDesign { Coefficients: Equivalent whole })
        {
            double lowerRate = Math.Min(whole.InputRate, whole.OutputRate);
            bool isEven = whole.IsFinite && whole.SampleRate <= MaxEvenFactor * lowerRate;
            double nearDc = whole.IsFinite
                ? lowerRate / 100
                : Math.Clamp(design.Grid[1] / 2, lowerRate / 1e5, lowerRate / 100);
            double lowest = edges.Select(edge => edge / 10).Append(nearDc).Min();
            return new(isEven ? 0 : lowest, design.Grid[^1]);
        }

        if (design is DirectDesign direct)
        {
            // The grid's first step is an eighth of the way to the nearest root.
            double low = IsEvenlySpread(direct.Coefficients)
                ? 0
                : edges.Select(edge => edge / 10).Append(direct.Grid[1] / 2).Min();
            return new(low, direct.Grid[^1]);
        }

        double margin = cutoffs.Length == 2 ? Math.Min(10, Math.Pow(edges.Max() / edges.Min(), 2)) : 10;
        return new(edges.Min() / margin, Math.Min(edges.Max() * margin, design.Grid[^1]));
    }
}
