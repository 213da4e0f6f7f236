using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Imported;

/// <summary>Another tool's IIR filter, which is kept as its roots and paired into sections afresh.</summary>
internal sealed record ImportedSections(Factors Factors, string Key, Mask? GivenMask, double RateHz, double GainDb)
    : ImportedFilter(Key, GivenMask, RateHz, GainDb)
{
    public override DirectDesign Design()
    {
        Factors withGain = Factors with { Gain = Factors.Gain * Math.Pow(10, GainDb / 20) };
        (Cascade cascade, ImmutableArray<double> grid) = withGain.ToCascade(RateHz);
        if (!cascade.IsStable)
        {
            throw CannotMeetException.PoleOnTheCircle(Quantity.Hertz(RateHz));
        }

        return new DirectDesign(cascade, GainDb, grid);
    }

    protected override string Title(DigitalDesign design) => Invariant($"Imported IIR, order {Factors.Order}");
}
