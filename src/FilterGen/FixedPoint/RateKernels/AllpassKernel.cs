using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.FixedPoint.RateKernels;

/// <summary>
/// A <see cref="HalfBandAllpass"/> that halves or doubles the rate. A branch reads its input times 2^GuardBits, and
/// each of its sections computes, at the lower rate:
/// <code>
/// y[n] = u[n-1] + floor(c (u[n] - y[n-1]) / 2^CoefficientBits)
/// </code>
/// Going down, output m is A0(x[2m]) + A1(x[2m-1]), and is due with x[2m]. Going up, each input gives A0(x) and then
/// A1(x). Outputs are rounded by <see cref="Shift"/> bits.
/// </summary>
internal sealed class AllpassKernel : RateKernel
{
    /// <summary>No word in it may be wider.</summary>
    public const int MaxWordBits = 32;

    private readonly AllpassBounds _bounds;

    /// <param name="rate">Up by 2, or down by 2.</param>
    /// <param name="input">What it reads.</param>
    /// <param name="coefficients">Each c, ascending, above 0 and under 2^coefficientBits.</param>
    /// <param name="coefficientBits">At most 31.</param>
    /// <param name="guardBits">At least 0.</param>
    /// <param name="shift">At least 1.</param>
    public AllpassKernel(
        RateChange rate,
        RateSignal input,
        ImmutableArray<long> coefficients,
        int coefficientBits,
        int guardBits,
        int shift
    )
        : base(rate, input)
    {
        var pair = new HalfBandAllpass([.. coefficients.Select(c => Math.ScaleB(c, -coefficientBits))], 1, FilterRate);
        Branches = [.. Enumerable.Range(0, 2).Select(b => coefficients.Where((_, k) => k % 2 == b).ToImmutableArray())];
        CoefficientBits = coefficientBits;
        GuardBits = guardBits;
        Shift = shift;
        Linear = new(rate, pair);
        _bounds = AllpassBounds.Of(pair, isDecimator: rate.Down == 2);
        (WordRange, SumRange) = _bounds.Ranges(Math.ScaleB(input.Range.Magnitude, guardBits));
        Output = input.Next(rate, SumRange, guardBits + rate.Down - 1, shift);
    }

    /// <summary>The coefficients of A0 and of A1, in order. The second may have none.</summary>
    public ImmutableArray<ImmutableArray<long>> Branches { get; }

    public int CoefficientBits { get; }

    public int GuardBits { get; }

    public int Shift { get; }

    /// <summary>Holds every u and y, and every difference that is multiplied.</summary>
    public ValueRange WordRange { get; }

    /// <summary>Holds an output before it is rounded. A word has room for the half that rounds it.</summary>
    public ValueRange SumRange { get; }

    public override RateSignal Output { get; }

    public override RatedFilter Linear { get; }

    public override double PeakGain => _bounds.SumGain / Rate.Down;

    /// <summary>An error under one LSB leaves zero as the only output that silence can settle to.</summary>
    public override bool SettlesToZero => Error.Bound < 1;

    public override KernelError Error
    {
        get
        {
            double lsb = Math.ScaleB(1, -Shift);
            KernelError last = Rounding.ErrorOf(Shift);
            return new(
                last.Bound + (lsb * _bounds.Error.Bound),
                last.Mean + (lsb * _bounds.Error.Mean),
                last.Variance + (lsb * lsb * _bounds.Error.Variance)
            );
        }
    }

    public override IEnumerable<(string Name, ValueRange Range)> Values => [("words", WordRange), ("sum", SumRange)];

    public override double Multiplies => (double)Sections / Rate.Up;

    public override int StateBits => (Sections + 2) * WordRange.Bits;

    public override ImmutableArray<string> Description =>
        [
            Stage.Caption(RateText.Describe(Linear), Output.FractionBits),
            Invariant($"Each section is y[n] = u[n-1] + c (u[n] - y[n-1]) / 2^{CoefficientBits}, at the lower rate."),
        ];

    private int Sections => Branches.Sum(branch => branch.Length);

    public override RateKernelSimulator Start(bool watchRanges) => new Simulator(this);

    private sealed class Simulator(AllpassKernel kernel) : RateKernelSimulator
    {
        // For each branch, its last input and then each section's last output.
        private readonly long[][] _states = [.. kernel.Branches.Select(branch => new long[branch.Length + 1])];
        private readonly RangeWatch _words = new();
        private readonly RangeWatch _sums = new();
        private bool _isOdd;

        public override IEnumerable<ValueRange> Seen => [_words.Range, _sums.Range];

        public override void Process(ReadOnlySpan<long> inputs, List<long> outputs)
        {
            foreach (long input in inputs)
            {
                if (kernel.Rate.Up == 2)
                {
                    outputs.Add(Round(Advance(0, input)));
                    outputs.Add(Round(Advance(1, input)));
                }
                else if (_isOdd)
                {
                    Advance(1, input);
                }
                else
                {
                    outputs.Add(Round(Advance(0, input) + _states[1][^1]));
                }

                _isOdd = !_isOdd;
            }
        }

        private long Advance(int branch, long input)
        {
            long[] state = _states[branch];
            long value = input << kernel.GuardBits;
            for (int k = 0; k < state.Length - 1; k++)
            {
                long difference = value - state[k + 1];
                long output = state[k] + ((kernel.Branches[branch][k] * difference) >> kernel.CoefficientBits);
                _words.Watch([value, difference, output]);
                state[k] = value;
                value = output;
            }

            state[^1] = value;
            return value;
        }

        private long Round(long sum)
        {
            _sums.Watch([sum]);
            return Rounding.Apply(sum, kernel.Shift);
        }
    }
}
