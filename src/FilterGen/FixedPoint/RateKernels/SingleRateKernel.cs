using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.FixedPoint.RateKernels;

/// <summary>
/// Stages that have no polyphase form, since each output needs the ones before it: sections, combs and running sums.
/// They are one ordinary filter at Up times the input's rate. It takes Up x[n] and then Up - 1 zeros, and every Down-th
/// output is kept, starting with the first. Its samples are so wide that it neither clips an input nor saturates.
/// </summary>
internal sealed class SingleRateKernel : RateKernel
{
    /// <param name="rate">Any factors.</param>
    /// <param name="input">Up times its range fits the filter's input.</param>
    /// <param name="request">What the filter is built from, for the comments of generated code.</param>
    /// <param name="filter">The ordinary filter.</param>
    /// <param name="gainBits">How many more bits that filter's output has than its input.</param>
    public SingleRateKernel(
        RateChange rate,
        RateSignal input,
        FilterRequest request,
        FixedPointFilter filter,
        int gainBits
    )
        : base(rate, input)
    {
        long peak = (long)(
            Math.ScaleB(input.Range.Magnitude * rate.Up * filter.Proof.PeakGain, gainBits) + filter.Proof.ErrorBoundLsb
        );
        Request = request;
        Filter = filter;
        Output = input.Next(rate, new(-peak, peak), gainBits, shift: 0);
    }

    public FilterRequest Request { get; }

    public FixedPointFilter Filter { get; }

    public override RateSignal Output { get; }

    public override RatedFilter Linear => new(Rate, Filter.Quantised);

    public override double PeakGain => Rate.Up * Filter.Proof.PeakGain;

    public override bool SettlesToZero => Filter.Proof.ProvesSilence;

    /// <summary>The predicted noise has any offset in it already.</summary>
    public override KernelError Error => new(Filter.Proof.ErrorBoundLsb, Mean: 0, Math.Pow(Filter.Proof.NoiseLsb, 2));

    public override IEnumerable<(string Name, ValueRange Range)> Values =>
        Filter.Chain.Values.Where(value => value.Name is not null).Select(value => (value.Name!, value.Range));

    public override double Multiplies =>
        Rate.Down * Filter.Chain.Kernels.SelectMany(kernel => kernel.Constants).Count(c => !long.IsPow2(Math.Abs(c)));

    public override int StateBits => Filter.Chain.StateBits;

    public override ImmutableArray<string> Description =>
        [Stage.Caption(RateText.Describe(Linear), Output.FractionBits), .. Filter.Structure.Description];

    public override RateKernelSimulator Start(bool watchRanges) => new Simulator(this, watchRanges);

    private sealed class Simulator(SingleRateKernel kernel, bool watchRanges) : RateKernelSimulator
    {
        private readonly ChainSimulator _filter = kernel.Filter.Chain.Start(watchRanges);

        // Where the next output lies in the next block of the filter's samples.
        private int _next;

        public override IEnumerable<ValueRange> Seen =>
            _filter
                .Seen.Zip(kernel.Filter.Chain.Values)
                .Where(pair => pair.Second.Name is not null)
                .Select(pair => pair.First);

        public override void Process(ReadOnlySpan<long> inputs, List<long> outputs)
        {
            (int up, int down) = kernel.Rate;
            int[] samples = new int[inputs.Length * up];
            for (int n = 0; n < inputs.Length; n++)
            {
                samples[n * up] = (int)(up * inputs[n]);
            }

            _filter.Process(samples);
            for (; _next < samples.Length; _next += down)
            {
                outputs.Add(samples[_next]);
            }

            _next -= samples.Length;
        }
    }
}
