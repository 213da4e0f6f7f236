using FilterGen.Design.Digital;
using FilterGen.Export.Rounding;

namespace FilterGen.Export.Cmsis;

/// <summary>
/// How far any input can drive the words that a kernel stores: each section's output, or the FIR filter's. The sums
/// before them do not count, since Q15 has room for any and a wrap in Q31 undoes itself where the result fits.
/// </summary>
internal sealed class Headroom
{
    // For each word, the sums of the positive terms and of the negative terms of its impulse response.
    private readonly (double Positive, double Negative)[] _sums;

    public Headroom(DigitalFilter filter, Ringing ringing)
    {
        Func<double, double>[] stages = filter is Cascade cascade
            ? [.. cascade.Sections.Select(section => new Cascade([section], filter.SampleRate).Start())]
            : [filter.Start()];
        _sums = new (double, double)[stages.Length];
        for (int n = 0; n < ringing.Samples; n++)
        {
            double value = n == 0 ? 1 : 0;
            for (int k = 0; k < stages.Length; k++)
            {
                value = stages[k](value);
                _sums[k] = (_sums[k].Positive + Math.Max(value, 0), _sums[k].Negative - Math.Min(value, 0));
            }
        }
    }

    private Headroom((double Positive, double Negative)[] sums) => _sums = sums;

    /// <summary>The greatest ratio of a word's peak to the input's.</summary>
    public double WorstGain => _sums.Max(sum => sum.Positive + sum.Negative);

    /// <summary>That of the same words after a gain.</summary>
    public Headroom Scaled(double gain) => new([.. _sums.Select(sum => (gain * sum.Positive, gain * sum.Negative))]);

    /// <summary>
    /// Whether some input drives a word out of its range, with <paramref name="errorLsb"/> on top of the exact value.
    /// </summary>
    public bool CanOverflow(SignedWord word, double errorLsb) =>
        _sums.Any(sum =>
            Math.Floor((sum.Positive * word.Max) - (sum.Negative * word.Min) + errorLsb) > word.Max
            || (sum.Positive * word.Min) - (sum.Negative * word.Max) - errorLsb < word.Min
        );

    /// <summary>The share of full scale within which no input does so.</summary>
    public double SafeLevel(SignedWord word, double errorLsb) => (word.Max - errorLsb) / (WorstGain * -word.Min);
}
