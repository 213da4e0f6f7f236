using FilterGen.Datapaths;
using FilterGen.Numerics;

namespace FilterGen.Reports;

/// <summary>A datapath and what was measured on it.</summary>
internal sealed record DigitalFigures(FixedPointFilter Filter, double NoiseLsb, double SnrDb, ImmutableArray<ValueRange> Seen)
{
    /// <summary>True multiplies for each sample; powers of two are shifts.</summary>
    public int Multiplies => Filter.Datapath.Nodes
        .SelectMany(node => node.Operation == Operation.Multiply ? [node.Constant] : node.Convolution?.Terms.Select(term => term.Tap) ?? [])
        .Count(constant => !long.IsPow2(Math.Abs(constant)));

    /// <summary>What the generated code names, each with its proved range and the part of it that the tests reached.</summary>
    public IEnumerable<(string Name, ValueRange Proved, ValueRange Seen)> Values =>
        Filter.Datapath.Nodes.Index().Where(node => node.Item.Name is not null).Select(node => (node.Item.Name!, Filter.Proof.Ranges[node.Index], Seen[node.Index]));

    /// <summary>Null where no input can saturate the output.</summary>
    public double? SafeGainDb { get; } = Filter.Headroom is { CanSaturate: true } headroom ? headroom.SafeGainDb : null;

    /// <summary>One warning serves every target, since they share the gain; null where none can saturate.</summary>
    public static string? SaturationWarning(IEnumerable<DigitalFigures> targets)
    {
        if (targets.Where(target => target.SafeGainDb is not null).MinBy(target => target.SafeGainDb) is not { Filter: var filter, SafeGainDb: { } safeDb })
        {
            return null;
        }

        double sineDb = Math.Round(filter.Design.PeakDb, 2);
        string sines = sineDb > 0 ? Invariant($" The design also lifts a sine by up to {sineDb} dB, which gain = {(Math.Floor(Math.Round(10 * (filter.Design.GainDb - sineDb), 6)) / 10) + 0.0} undoes.") : "";
        return Invariant($"the output can saturate: the worst-case input comes out {Quantity.Rounded(filter.Proof.PeakGain, filter.Proof.PeakGain < 1.01 ? 5 : 3)} times as large. Set gain = {safeDb} in [filter] to rule that out, or leave as much headroom in the input.{sines}");
    }

    /// <summary>The states, and the inputs that a convolution or a delay line remembers.</summary>
    public int StateBits => Filter.Datapath.Delays.Sum(delay => Filter.Proof.Ranges[delay].Bits) + ((Filter.Datapath.Lag + Math.Max(Filter.Datapath.Taps.Length - 1, 0)) * Filter.Datapath.SampleBits);
}
