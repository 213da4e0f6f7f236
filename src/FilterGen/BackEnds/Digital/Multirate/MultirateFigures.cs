using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Design.Digital;
using FilterGen.Design.Multirate;
using FilterGen.Design.Rates;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>A chain with changes of rate, and what was measured on it.</summary>
/// <param name="Datapath">The chain.</param>
/// <param name="Noise">Its noise on a busy signal.</param>
/// <param name="Seen">The range that each of its values took in the tests.</param>
internal sealed record MultirateFigures(MultirateDatapath Datapath, NoiseFigures Noise, ImmutableArray<ValueRange> Seen)
{
    /// <summary>Whether it follows another plan than the specification's design, or one with more taps.</summary>
    public bool HasOwnDesign { get; init; }

    /// <summary>The filter of the rounded coefficients, with a grid.</summary>
    public DirectDesign Built { get; } = Datapath.Design.AsBuilt(Datapath.Quantised);

    /// <summary>The gain of the worst-case input.</summary>
    public double PeakGain { get; } = Datapath.FindPeakGain();

    /// <summary>The greatest errors of gain and phase in the passband, against the design.</summary>
    public Deviation PassbandError { get; } =
        Fidelity.InPassband(Datapath.Design, Datapath.Quantised, Datapath.Design.Only?.Fit?.Mask);

    /// <summary>True multiplies for each sample at the higher rate; powers of two are shifts.</summary>
    public double Multiplies =>
        Chain.Kernels.Sum(kernel => kernel.Multiplies * kernel.Output.SampleRate)
        / Math.Max(Datapath.Quantised.InputRate, Datapath.Quantised.OutputRate);

    /// <summary>Each named value, with its proved range and the part of it that the tests reached.</summary>
    public IEnumerable<(string Name, ValueRange Proved, ValueRange Seen)> Values =>
        Chain.Values.Zip(Seen, (value, seen) => (value.Name, value.Range, seen));

    /// <summary>The gain with which no input would saturate the output; null where none does as it is.</summary>
    public double? SafeGainDb => Headroom.IsOverOne(PeakGain) ? FindSafeGainDb(Datapath, PeakGain) : null;

    private RateChain Chain => Datapath.Chain;

    /// <summary>The gain that rules out saturation, given that of the worst-case input.</summary>
    public static double FindSafeGainDb(MultirateDatapath datapath, double peakGain)
    {
        // Room is left for the output's error, and for the code that positive full scale lacks.
        double room = Math.ScaleB(datapath.Proof.ErrorBoundLsb + 1, 1 - datapath.Chain.OutputBits);
        return Headroom.FindSafeGainDb(datapath.Design.GainDb, peakGain, Math.Max(1 - room, 0.5));
    }

    /// <summary>The group delay in a design's kept band, of its own filter or of a rounded one.</summary>
    public static string DescribeDelay(MultirateDesign design, Equivalent filter)
    {
        static string Time(double seconds) => Quantity.WithUnit(seconds, "s", digits: 4);

        (double least, double most) = MultirateText.MeasureDelays(filter, design.KeptBand);
        return Time(least) == Time(most) ? Time(most) : $"{Time(least)} to {Time(most)}";
    }
}
