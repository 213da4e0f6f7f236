using System.Numerics;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Structures;

/// <summary>A network with the multipliers that it is built with. They fix its linear filter.</summary>
/// <param name="Network">The structure.</param>
/// <param name="Multipliers">For each section, its rounded <see cref="SectionLayout.IdealMultipliers"/>.</param>
/// <param name="Gain">The output gain, which is the last multiply.</param>
internal sealed record RoundedNetwork(
    SectionNetwork Network,
    ImmutableArray<ImmutableArray<double>> Multipliers,
    double Gain
)
{
    /// <summary>Whether the output gain is a power of two, and so costs no multiply.</summary>
    public bool IsGainAShift => Dyadic.CsdWeight(Gain) == 1;

    /// <summary>The power of two in the output gain. It leaves a factor of 1, or else a fraction.</summary>
    public int GainExponent => IsGainAShift ? Math.ILogB(Gain) : FractionExponent(Gain);

    /// <summary>The power of two that leaves a value from 1/4 to under 1/2, whose product needs no addition.</summary>
    public static int FractionExponent(double value) => Math.ILogB(value) + 2;

    /// <summary>The section that each list of multipliers gives.</summary>
    public ImmutableArray<PreciseSection> ExactSections() =>
        [.. Network.Sections.Zip(Multipliers, (section, multipliers) => section.SectionOf(multipliers))];

    /// <summary>
    /// For each stage, the <see cref="StageFormat.Scale"/> that gives its output about the size of a sample. The last
    /// is for the output stage.
    /// </summary>
    public ImmutableArray<int> NominalScales()
    {
        List<int> scales = [];
        int scale = 0;
        for (int stage = 0; stage < Network.SectionStages; stage++)
        {
            scale += Network.SectionsIn(stage).Sum(section => Network.Sections[section].GainExponent);
            scales.Add(scale);
        }

        return [.. scales, scale + GainExponent];
    }

    /// <summary>The complex gain at a frequency, in cycles a sample.</summary>
    public Complex At(double cycles)
    {
        Complex[] branches = [1, Network.SecondBranchSign];
        foreach ((PlacedSection placed, PreciseSection section) in Network.Sections.Zip(ExactSections()))
        {
            branches[placed.Branch] *= section.Nearest.At(cycles).Gain;
        }

        return Gain * (branches[0] + branches[1]);
    }
}
