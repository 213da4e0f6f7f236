using FilterGen.Design.Digital;

namespace FilterGen.Export.Cmsis;

/// <summary>How long a filter takes to forget its input.</summary>
/// <param name="Samples">
/// The samples until what is left is under the LSB of any kernel, or as many as can be simulated.
/// </param>
/// <param name="IsCutShort">Whether it rings for longer than that.</param>
internal readonly record struct Ringing(int Samples, bool IsCutShort)
{
    // e^-25 is a thirtieth of the LSB of Q31.
    private const double TimeConstantsToDecay = 25;

    // The budget counts steps of one section. A whole simulation takes about ten times this, which is a few seconds.
    private const double MaxWork = 2e7;

    public static Ringing Estimate(DigitalFilter filter)
    {
        if (filter is not Cascade cascade)
        {
            return new(filter.Order + 1, IsCutShort: false);
        }

        // Each section delays the decay of the slowest by about its own time constant, twice for a double pole.
        double[] timeConstants = [.. cascade.Sections.Select(section => 1 / (1 - section.PoleRadius))];
        double needed = (TimeConstantsToDecay * timeConstants.Max()) + (2 * timeConstants.Sum());
        double affordable = MaxWork / timeConstants.Length;
        return new((int)Math.Min(needed, affordable), IsCutShort: needed > affordable);
    }
}
