using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.FixedPoint.RateKernels;

/// <summary>
/// A <see cref="Cic"/> filter as Hogenauer builds it. Count integrators, y[n] = y[n-1] + x[n], run at the higher rate,
/// and as many combs, y[n] = x[n] - x[n-1], at the lower. The result is rounded by <see cref="Shift"/> bits.
/// </summary>
/// <remarks>
/// The integrators wrap on purpose. Modulo 2^W, the whole is still the FIR filter (1 + z^-1 + ... + z^(1-R))^Count,
/// because only additions and subtractions are used. That filter's result lies in <see cref="SumRange"/>, so for any W
/// that holds the range, the residue is the result itself.
/// </remarks>
internal sealed class CicKernel : RateKernel
{
    private KernelError? _error;

    /// <param name="rate">Either Up or Down is 1, and the other is R.</param>
    /// <param name="input">At most 32 bits wide.</param>
    /// <param name="count">At least 1.</param>
    /// <param name="shift">From 0 to 62.</param>
    public CicKernel(RateChange rate, RateSignal input, int count, int shift)
        : base(rate, input)
    {
        BigInteger gain = GainOf(rate, count);
        Count = count;
        Shift = shift;
        SumRange = input.Range * new ValueRange(gain, gain);
        PeakGain = Math.ScaleB((double)gain, -GainBits(rate, count));
        Output = input.Next(rate, SumRange, GainBits(rate, count), shift);
    }

    public int Count { get; }

    /// <summary>R.</summary>
    public int Factor => Rate.Up * Rate.Down;

    public int Shift { get; }

    /// <summary>At most 64 bits wide, with room for the half that rounds it.</summary>
    public ValueRange SumRange { get; }

    public override RateSignal Output { get; }

    public override RatedFilter Linear => new(Rate, new Cic(Count, Factor, PeakGain, FilterRate));

    /// <summary>No tap is negative, so it is the gain at 0 Hz: over 1/2, and at most 1.</summary>
    public override double PeakGain { get; }

    public override KernelError Error => _error ??= Rounding.ErrorOf(Shift, Input, FindPhases());

    public override IEnumerable<(string Name, ValueRange Range)> Values => [("sum", SumRange)];

    public override double Multiplies => 0;

    public override int StateBits => 2 * Count * SumRange.Bits;

    public override ImmutableArray<string> Description =>
        [
            Stage.Caption(RateText.Describe(Linear), Output.FractionBits),
            Invariant($"Its integrators wrap on purpose. The result fits {SumRange.Bits} bits, and so is exact."),
        ];

    /// <summary>The power of two that stands for the gain. A later or an earlier kernel makes good the rest.</summary>
    public static int GainBits(RateChange rate, int count) => (int)(GainOf(rate, count) - 1).GetBitLength();

    /// <summary>The sum of the taps that one output takes.</summary>
    public static BigInteger GainOf(RateChange rate, int count) => BigInteger.Pow(rate.Up * rate.Down, count) / rate.Up;

    public override RateKernelSimulator Start(bool watchRanges) => new Simulator(this);

    /// <summary>The taps of the FIR filter that it equals, modulo 2^64, for each phase of the output.</summary>
    private IEnumerable<IEnumerable<long>> FindPhases()
    {
        long[] taps = [1, .. new long[Count * (Factor - 1)]];
        for (int pass = 0; pass < Count; pass++)
        {
            for (int k = 1; k < taps.Length; k++)
            {
                taps[k] = unchecked(taps[k] + taps[k - 1]);
            }

            for (int k = taps.Length - 1; k >= Factor; k--)
            {
                taps[k] = unchecked(taps[k] - taps[k - Factor]);
            }
        }

        return taps.Index().GroupBy(tap => tap.Index % Rate.Up, tap => tap.Item);
    }

    /// <summary>Its W is 64, so a result outside the proved range would show.</summary>
    private sealed class Simulator(CicKernel kernel) : RateKernelSimulator
    {
        private readonly long[] _integrators = new long[kernel.Count];
        private readonly long[] _combs = new long[kernel.Count];
        private readonly RangeWatch _sums = new();
        private int _untilOutput;

        public override IEnumerable<ValueRange> Seen => [_sums.Range];

        public override void Process(ReadOnlySpan<long> inputs, List<long> outputs)
        {
            foreach (long input in inputs)
            {
                if (kernel.Rate.Up > 1)
                {
                    Interpolate(input, outputs);
                }
                else
                {
                    Decimate(input, outputs);
                }
            }
        }

        private void Interpolate(long input, List<long> outputs)
        {
            long difference = Differentiate(input);
            for (int phase = 0; phase < kernel.Factor; phase++)
            {
                outputs.Add(Round(Integrate(phase == 0 ? difference : 0)));
            }
        }

        private void Decimate(long input, List<long> outputs)
        {
            long total = Integrate(input);
            if (_untilOutput == 0)
            {
                outputs.Add(Round(Differentiate(total)));
                _untilOutput = kernel.Factor;
            }

            _untilOutput--;
        }

        private long Integrate(long value)
        {
            for (int k = 0; k < _integrators.Length; k++)
            {
                value = unchecked(_integrators[k] + value);
                _integrators[k] = value;
            }

            return value;
        }

        private long Differentiate(long value)
        {
            for (int k = 0; k < _combs.Length; k++)
            {
                long difference = unchecked(value - _combs[k]);
                _combs[k] = value;
                value = difference;
            }

            return value;
        }

        private long Round(long sum)
        {
            _sums.Watch([sum]);
            return Rounding.Apply(sum, kernel.Shift);
        }
    }
}
