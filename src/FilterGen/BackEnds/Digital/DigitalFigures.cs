using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Reports;

namespace FilterGen.BackEnds.Digital;

/// <summary>A datapath and what was measured on it.</summary>
/// <param name="Filter">The datapath.</param>
/// <param name="Noise">Its noise on a busy signal.</param>
/// <param name="Seen">The range that each of its values took in the tests.</param>
internal sealed record DigitalFigures(FixedPointFilter Filter, NoiseFigures Noise, ImmutableArray<ValueRange> Seen)
{
    /// <summary>Whether it follows another design than the specification's, such as one with a few more taps.</summary>
    public bool HasOwnDesign { get; init; }

    /// <summary>True multiplies for each sample; powers of two are shifts.</summary>
    public int Multiplies =>
        Filter.Chain.Kernels.SelectMany(kernel => kernel.Constants).Count(constant => !long.IsPow2(Math.Abs(constant)));

    /// <summary>
    /// What the generated code names, each with its proved range and the part of it that the tests reached.
    /// </summary>
    public IEnumerable<(string Name, ValueRange Proved, ValueRange Seen)> Values =>
        Filter
            .Chain.Values.Zip(Seen)
            .Where(pair => pair.First.Name is not null)
            .Select(pair => (pair.First.Name!, pair.First.Range, pair.Second));

    /// <summary>The gain with which no input would saturate the output; null where none does as it is.</summary>
    public double? SafeGainDb { get; init; }

    /// <summary>The greatest errors of gain and phase in the passband, against the design.</summary>
    public required Deviation PassbandError { get; init; }

    public string FidelityText =>
        DatapathTables.DescribeFidelity(Filter.Fidelity, Filter.Options.Fidelity, PassbandError);
}
