using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.Design.Rates;

/// <summary>
/// A filter h with a change of rate around it. Its output is SciPy's upfirdn(Up h, x, Up, Down): the factor Up makes
/// good the level that the zeros take away, so h has the gain that a signal sees.
/// </summary>
/// <param name="Rate">The change.</param>
/// <param name="Filter">The filter h, whose sample rate is Up times the input's.</param>
internal sealed record RatedFilter(RateChange Rate, DigitalFilter Filter)
{
    public double InputRate => Filter.SampleRate / Rate.Up;

    public double OutputRate => Filter.SampleRate / Rate.Down;

    /// <summary>
    /// A running filter at rest, in double precision. It takes an input, and adds the outputs that are then due.
    /// </summary>
    public Action<double, List<double>> Start() => Filter is Fir fir ? StartPolyphase(fir) : StartPlain();

    private Action<double, List<double>> StartPlain()
    {
        Func<double, double> filter = Filter.Start();
        int untilOutput = 0;
        return (input, outputs) =>
        {
            for (int phase = 0; phase < Rate.Up; phase++)
            {
                double output = filter(phase == 0 ? Rate.Up * input : 0);
                if (untilOutput == 0)
                {
                    outputs.Add(output);
                    untilOutput = Rate.Down;
                }

                untilOutput--;
            }
        };
    }

    private Action<double, List<double>> StartPolyphase(Fir fir)
    {
        double[] TapsOf(int phase) =>
            [.. Enumerable.Sequence(phase, fir.Order + Rate.Up, Rate.Up).TakeWhile(k => k <= fir.Order).Select(Tap)];
        double Tap(int k) => Rate.Up * fir.Taps[k];

        double[][] phases = [.. Enumerable.Range(0, Rate.Up).Select(TapsOf)];
        var line = new DelayLine<double>(phases[0].Length);
        int next = 0;
        return (input, outputs) =>
        {
            ReadOnlySpan<double> history = line.Push(input);
            for (; next < Rate.Up; next += Rate.Down)
            {
                outputs.Add(Sums.Dot(phases[next], history));
            }

            next -= Rate.Up;
        };
    }
}
