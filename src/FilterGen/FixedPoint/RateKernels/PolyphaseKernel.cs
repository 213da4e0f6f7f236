using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.RateKernels;

/// <summary>
/// An FIR filter that computes only the outputs that are kept, from only the inputs that are not stuffed zeros. With
/// m Down = n Up + p, output m is the exact sum of Taps[p + k Up] x[n - k] over k, rounded by <see cref="Shift"/> bits.
/// It is due as soon as x[n] arrives. The range of every term includes zero, so any part of a sum lies inside
/// <see cref="SumRange"/>, and an emitter may order the terms freely. One tap at one rate is a plain gain.
/// </summary>
internal sealed class PolyphaseKernel : RateKernel
{
    /// <param name="rate">Any factors.</param>
    /// <param name="input">At most 32 bits wide.</param>
    /// <param name="taps">Each fits 32 bits. They include the gain of Up.</param>
    /// <param name="fractionBits">The taps stand for their values over 2 to this power.</param>
    /// <param name="shift">From 0 to 62.</param>
    public PolyphaseKernel(RateChange rate, RateSignal input, ImmutableArray<long> taps, int fractionBits, int shift)
        : base(rate, input)
    {
        ValueRange SumOf(ImmutableArray<long> phase) =>
            (input.Range * phase.Where(tap => tap > 0).Sum()) + (input.Range * phase.Where(tap => tap < 0).Sum());

        Sum = new(taps);
        FractionBits = fractionBits;
        Shift = shift;
        Phases = [.. Enumerable.Range(0, rate.Up).Select(phase => TapsOf(phase, rate.Up, taps))];
        SumRange = UsedPhases.Select(SumOf).Aggregate((a, b) => a.Union(b));
        Output = input.Next(rate, SumRange, fractionBits, shift);
    }

    /// <summary>All the taps, with their symmetry and their width.</summary>
    public Convolution Sum { get; }

    public int FractionBits { get; }

    public int Shift { get; }

    /// <summary>For each p, its taps, newest input first. A phase may be empty, and its output is then zero.</summary>
    public ImmutableArray<ImmutableArray<long>> Phases { get; }

    /// <summary>At most 64 bits wide, with room for the half that rounds it.</summary>
    public ValueRange SumRange { get; }

    public override RateSignal Output { get; }

    public override RatedFilter Linear =>
        field ??= new(
            Rate,
            new Fir([.. Sum.Taps.Select(tap => Math.ScaleB(tap, -FractionBits) / Rate.Up)], FilterRate)
        );

    public override double PeakGain => Math.ScaleB(UsedPhases.Max(phase => phase.Sum(Math.Abs)), -FractionBits);

    public override KernelError Error => Rounding.ErrorOf(Shift, Input, UsedPhases.Select(taps => taps.AsEnumerable()));

    public override IEnumerable<(string Name, ValueRange Range)> Values => [("sum", SumRange)];

    /// <summary>A pair of mirrored taps in one phase counts once.</summary>
    public override double Multiplies =>
        UsedPhases.Average(phase => new Convolution(phase).Terms.Count(term => !long.IsPow2(Math.Abs(term.Tap))));

    public override int StateBits => (Phases[0].Length - 1) * Input.Range.Bits;

    public override ImmutableArray<string> Description =>
        [
            Stage.Caption(
                Invariant($"{RateText.Describe(Linear)}: taps of {Sum.TapBits} bits over 2^{FractionBits}"),
                Output.FractionBits
            ),
        ];

    /// <summary>Where Up and Down share a factor, only its multiples occur as p.</summary>
    private IEnumerable<ImmutableArray<long>> UsedPhases => Phases.Where((_, phase) => phase % Rate.CommonFactor == 0);

    public override RateKernelSimulator Start(bool watchRanges) => new Simulator(this);

    private static ImmutableArray<long> TapsOf(int phase, int up, ImmutableArray<long> taps) =>
        [.. Enumerable.Range(0, (taps.Length - phase + up - 1) / up).Select(k => taps[phase + (k * up)])];

    private sealed class Simulator(PolyphaseKernel kernel) : RateKernelSimulator
    {
        private readonly Convolution[] _phases = [.. kernel.Phases.Select(taps => new Convolution(taps))];
        private readonly DelayLine<long> _history = new(kernel.Phases[0].Length);
        private readonly RangeWatch _sums = new();

        // The p of the next output, plus Up for each input that it still waits for.
        private int _next;

        public override IEnumerable<ValueRange> Seen => [_sums.Range];

        public override void Process(ReadOnlySpan<long> inputs, List<long> outputs)
        {
            (int up, int down) = kernel.Rate;
            foreach (long input in inputs)
            {
                ReadOnlySpan<long> history = _history.Push(input);
                for (; _next < up; _next += down)
                {
                    long sum = _phases[_next].Apply(history);
                    _sums.Watch([sum]);
                    outputs.Add(Rounding.Apply(sum, kernel.Shift));
                }

                _next -= up;
            }
        }
    }
}
