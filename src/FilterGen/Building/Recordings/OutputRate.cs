using FilterGen.Design.Digital;
using FilterGen.Diagnostics;
using FilterGen.IO.Recordings;
using FilterGen.Numerics;

namespace FilterGen.Building.Recordings;

/// <summary>The sample rate of a filtered recording.</summary>
/// <param name="Hertz">The rate.</param>
/// <param name="IsNew">Whether the filter has changed it.</param>
internal sealed record OutputRate(double Hertz, bool IsNew)
{
    // A rate this near to a whole number is one, but for the rounding of its factors.
    private const double WholeShare = 1e-12;

    /// <summary>Null unless the header of a WAV file would misstate a new rate.</summary>
    public string? WavWarning =>
        IsNew && Math.Abs(Hertz - Math.Round(Hertz)) > WholeShare * Hertz
            ? $"the output is at {Quantity.Rounded(Hertz, 9)} Hz, but WAV holds only whole rates, so its header says "
                + Invariant($"{Math.Round(Hertz)} Hz. Write CSV, or choose factors that give a whole rate.")
            : null;

    /// <param name="recorded">The input's rate, if its file gives one.</param>
    /// <param name="designedHz">The rate of the input that the filter is for.</param>
    /// <param name="change">What the filter does to it.</param>
    public static OutputRate Of(RecordedRate? recorded, double designedHz, RateChange change)
    {
        if (!change.Changes)
        {
            return new(recorded?.Hertz ?? designedHz, IsNew: false);
        }

        // A file gives its rate roughly, and a factor would magnify that error.
        double inputHz = recorded is { } rate && !rate.Matches(designedHz) ? rate.Hertz : designedHz;
        return new(inputHz * change.Up / change.Down, IsNew: true);
    }

    /// <summary>The rate for the header of a WAV file.</summary>
    public int ForWav(string path)
    {
        if (Hertz is not (>= 1 and <= int.MaxValue))
        {
            throw new Origin(path).Error($"WAV cannot hold a sample rate of {Quantity.Hertz(Hertz)}. Write CSV.");
        }

        return (int)Math.Round(Hertz);
    }
}
