using FilterGen.Design.Digital;
using FilterGen.Design.Masks;

namespace FilterGen.Design.Taps;

/// <summary>The taps of a <see cref="FirFilter"/>, with the bands that they were made for.</summary>
internal sealed class FirDesign(DirectDesign taps, Mask bands) : DirectDesign(taps)
{
    /// <summary>The edges alone: its ripple and attenuation are 0.</summary>
    public Mask Bands => bands;
}
