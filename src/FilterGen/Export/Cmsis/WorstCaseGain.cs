using FilterGen.Design.Digital;
using FilterGen.Export.Rounding;

namespace FilterGen.Export.Cmsis;

/// <summary>
/// How far any input can drive the words that a kernel stores: each section's output, or the FIR filter's. The sums
/// before them do not count, since Q15 has room for any and a wrap in Q31 undoes itself where the result fits.
/// </summary>
/// <remarks>
/// Let P be the sum of the positive terms of a word's impulse response, and N the magnitude of the sum of its negative
/// terms. An input within [min, max] keeps the word within [P min - N max, P max - N min]. P + N is the L1 norm.
/// </remarks>
/// <param name="Sums">P and N for each stored word.</param>
internal sealed record WorstCaseGain(ImmutableArray<(double Positive, double Negative)> Sums)
{
    /// <summary>The greatest ratio of a word's peak to the input's.</summary>
    public double LargestL1Norm => Sums.Max(sum => sum.Positive + sum.Negative);

    /// <summary>Sums the impulse response at each stored word for as long as the filter rings.</summary>
    public static WorstCaseGain Measure(DigitalFilter filter, Ringing ringing)
    {
        Func<double, double>[] stages = filter is Cascade cascade
            ? [.. cascade.Sections.Select(section => new Cascade([section], filter.SampleRate).Start())]
            : [filter.Start()];
        var sums = new (double Positive, double Negative)[stages.Length];
        for (int n = 0; n < ringing.Samples; n++)
        {
            double value = n == 0 ? 1 : 0;
            for (int k = 0; k < stages.Length; k++)
            {
                value = stages[k](value);
                sums[k].Positive += Math.Max(value, 0);
                sums[k].Negative -= Math.Min(value, 0);
            }
        }

        return new WorstCaseGain([.. sums]);
    }

    /// <summary>The worst case of the words after they are multiplied by a positive gain.</summary>
    public WorstCaseGain Scaled(double gain) =>
        new([.. Sums.Select(sum => (gain * sum.Positive, gain * sum.Negative))]);

    /// <summary>
    /// Whether some input drives a word out of its range, with <paramref name="errorLsb"/> on top of the exact value.
    /// </summary>
    public bool CanOverflow(SignedWord word, double errorLsb)
    {
        foreach ((double positive, double negative) in Sums)
        {
            double highest = (positive * word.Max) - (negative * word.Min) + errorLsb;
            double lowest = (positive * word.Min) - (negative * word.Max) - errorLsb;

            // The kernels truncate, so a fraction above the largest code does no harm.
            if (Math.Floor(highest) > word.Max || lowest < word.Min)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The share of full scale within which no input drives a word out of its range.</summary>
    public double SafeLevel(SignedWord word, double errorLsb) => (word.Max - errorLsb) / (LargestL1Norm * -word.Min);
}
