using FilterGen.IO.Recordings;
using FilterGen.Numerics;

namespace FilterGen.Building.Recordings;

/// <summary>What the user should know of a recording that a filter has read.</summary>
internal static class RecordingWarnings
{
    /// <param name="reader">The recording, read to its end.</param>
    /// <param name="designRateHz">The rate of the input that the filter is for.</param>
    /// <param name="input">What made codes of its values, if anything did.</param>
    public static IEnumerable<string> Of(ISampleReader reader, double designRateHz, InputCodes? input)
    {
        if (reader.Warning is { } warning)
        {
            yield return warning;
        }

        if (reader.SampleRate is { } rate && !rate.Matches(designRateHz))
        {
            yield return $"the input is sampled at {Quantity.Hertz(rate.Hertz)} and the filter is designed for "
                + $"{Quantity.Hertz(designRateHz)}, so its band edges move. Set sample_rate to match.";
        }

        if (input?.Warning is { } clipping)
        {
            yield return clipping;
        }

        if (reader.Overloads > 0)
        {
            yield return $"the instrument clipped {Quantity.Count(reader.Overloads, "sample")}, "
                + "and full scale stands in for each. Capture again on a wider range.";
        }
    }
}
