using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>
/// The input that drives a value hardest. With m M = n L + p, the value's sample m is the sum of L h[p + k L] x[n - k]
/// over k. So the input is full scale with the signs of the heaviest phase p, reversed in time, and it must end at an n
/// for which that phase is due.
/// </summary>
internal sealed class RateWorstCase
{
    private readonly RateChange _rate;
    private readonly int _phase;
    private readonly double[] _weights;

    /// <param name="response">The linear filter from the chain's input to the value.</param>
    public RateWorstCase(Equivalent response)
    {
        ImmutableArray<double> terms = response.ImpulseResponse;
        int up = response.Rate.Up;
        double[] WeightsOf(int phase) =>
            [.. Enumerable.Range(0, (terms.Length - phase + up - 1) / up).Select(k => terms[phase + (k * up)])];

        _rate = response.Rate;
        _phase = Enumerable.Range(0, up).MaxBy(phase => WeightsOf(phase).Sum(Math.Abs));
        _weights = WeightsOf(_phase);
    }

    /// <summary>An input that takes the value to its top, and then to its bottom.</summary>
    /// <param name="inputs">The range of the chain's input.</param>
    /// <param name="longest">A limit on the length of each half.</param>
    public List<int> BothWays(ValueRange inputs, int longest)
    {
        List<int> samples = [];
        Append(samples, (int)inputs.Max, (int)inputs.Min, longest);
        Append(samples, (int)inputs.Min, (int)inputs.Max, longest);
        return samples;
    }

    private void Append(List<int> samples, int forPositive, int forNegative, int longest)
    {
        int start = samples.Count;
        bool IsDue(int length) => (((start + length - 1L) * _rate.Up) + _phase) % _rate.Down == 0;

        // The phase is due once in M inputs. Where the whole response has no room, its tail is left out.
        int wanted = Math.Min(_weights.Length + _rate.Down - 1, longest);
        int length = Enumerable.Sequence(wanted, 1, -1).FirstOrDefault(IsDue, wanted);
        for (int k = length - 1; k >= 0; k--)
        {
            samples.Add(k < _weights.Length && _weights[k] < 0 ? forNegative : forPositive);
        }
    }
}
