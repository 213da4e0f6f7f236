using FilterGen.BackEnds.Digital.Checks;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.BackEnds.Digital;

/// <summary>A datapath and what was measured on it.</summary>
internal sealed record DigitalFigures(FixedPointFilter Filter, NoiseFigures Noise, ImmutableArray<ValueRange> Seen)
{
    /// <summary>Whether it follows another design than the specification's, such as one with a few more taps.</summary>
    public bool HasOwnDesign { get; init; }

    /// <summary>True multiplies for each sample; powers of two are shifts.</summary>
    public int Multiplies =>
        Filter
            .Datapath.Nodes.SelectMany(node =>
                node.Operation == Operation.Multiply
                    ? [node.Constant]
                    : node.Convolution?.Terms.Select(term => term.Tap) ?? []
            )
            .Count(constant => !long.IsPow2(Math.Abs(constant)));

    /// <summary>
    /// What the generated code names, each with its proved range and the part of it that the tests reached.
    /// </summary>
    public IEnumerable<(string Name, ValueRange Proved, ValueRange Seen)> Values =>
        Filter
            .Datapath.Nodes.Index()
            .Where(node => node.Item.Name is not null)
            .Select(node => (node.Item.Name!, Filter.Proof.Ranges[node.Index], Seen[node.Index]));

    /// <summary>Null where no input can saturate the output.</summary>
    public double? SafeGainDb { get; } = Filter.Headroom is { CanSaturate: true } headroom ? headroom.SafeGainDb : null;

    /// <summary>The fidelity; under the default, also what that comes to in decibels and degrees.</summary>
    public string FidelityText =>
        Filter.Options.Fidelity.Db >= FidelityLimit.DefaultDb
            ? $"fidelity {Filter.Fidelity}"
            : $"fidelity {Filter.Fidelity} (the passband is up to {Filter.PassbandError} from the design)";

    /// <summary>The states, and the inputs that a convolution or a delay line remembers.</summary>
    public int StateBits =>
        Filter.Datapath.Delays.Sum(delay => Filter.Proof.Ranges[delay].Bits)
        + ((Filter.Datapath.Lag + Math.Max(Filter.Datapath.Taps.Length - 1, 0)) * Filter.Datapath.SampleBits);
}
