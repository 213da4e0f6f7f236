using FilterGen.BackEnds.C.Costs;
using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Steps;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.C.Rates;

/// <summary>
/// The shape of the C for a chain with changes of rate, and what that costs. NAME_process cuts its input into pieces,
/// and takes each through one step after another, by way of arrays on the stack.
/// </summary>
internal sealed class RateCodePlan
{
    // The most samples in an array between steps, unless one input alone gives more.
    private const int BufferLength = 96;
    private const int LeanBufferLength = 16;

    // NAME_process_frames copies at most so many inputs of a channel at a time, and so many outputs if it can.
    private const int FrameInputs = 288;
    private const int FrameOutputs = 144;

    // Sums of counts must fit a size_t of 16 bits.
    private const int MaxPiece = 1 << 13;

    private readonly StepContext _processor;

    private RateCodePlan(RateChain chain, StepContext processor, ImmutableArray<CStep> steps)
    {
        Chain = chain;
        Steps = steps;
        _processor = processor;
        Piece = LongestPiece(processor.IsLean ? LeanBufferLength : BufferLength);
    }

    public RateChain Chain { get; }

    public ImmutableArray<CStep> Steps { get; }

    /// <summary>The most inputs that go through the steps at a time. A lone step takes any number.</summary>
    public int Piece { get; }

    /// <summary>The inputs of one channel that NAME_process_frames copies at a time.</summary>
    public int FramePiece =>
        Enumerable
            .Range(1, _processor.IsLean ? LeanBufferLength : FrameInputs)
            .LastOrDefault(inputs => MaxOutputs(inputs) <= (_processor.IsLean ? LeanBufferLength : FrameOutputs), 1);

    /// <summary>The samples in an input of NAME_process: 8 for a PDM stream, and otherwise 1.</summary>
    public int SamplesPerInput => Chain.IsPdm ? PdmTableStep.BitsInAByte : 1;

    /// <summary>The samples at the higher rate for each input of NAME_process.</summary>
    public double FastSamplesPerInput => SamplesPerInput * Math.Max((double)Chain.Rate.Up / Chain.Rate.Down, 1);

    public string InputType => Chain.IsPdm ? "uint8_t" : CType.ForStorage(Chain.InputBits).Name;

    public int InputBytes => Chain.IsPdm ? 1 : CType.ForStorage(Chain.InputBits).Bytes;

    public CType OutputType => CType.ForStorage(Chain.OutputBits);

    /// <summary>
    /// Whether one array can be both input and output, since no output ever runs ahead of the inputs.
    /// </summary>
    public bool WorksInPlace
    {
        get
        {
            int period = Steps.Aggregate(1, (product, step) => Math.Min(product * step.Rate.Down, 2 * MaxPiece));
            return InputType == OutputType.Name && Enumerable.Range(1, period).All(count => MaxOutputs(count) <= count);
        }
    }

    /// <summary>The instructions or cycles for each sample at the higher rate, in long calls.</summary>
    public double Price
    {
        get
        {
            double price = 0;
            double inputs = 1;
            foreach (CStep step in Steps)
            {
                price += (inputs * step.Price) + (Steps.Length > 1 ? _processor.CallPrice / Piece : 0);
                inputs *= (double)step.Rate.Up / step.Rate.Down;
            }

            return price / FastSamplesPerInput;
        }
    }

    public MemoryEstimate Memory => new(Steps.Sum(step => step.StateBytes), Steps.Sum(step => step.TableBytes));

    /// <summary>The arrays between the steps.</summary>
    public long BufferBytes =>
        Enumerable.Range(1, Steps.Length - 1).Sum(k => CountAfter(k, Piece) * TypeAfter(k).Bytes);

    /// <inheritdoc cref="StepContext.Burden"/>
    public double Burden => _processor.Burden(Price, Memory.TotalBytes(channels: 1) + BufferBytes);

    public static RateCodePlan Of(RateChain chain, StepContext processor)
    {
        int last = chain.Kernels.Length - 1;
        StepContext ContextOf(int kernel) => ContextAt(chain, processor, isFirst: kernel == 0, isLast: kernel == last);

        CStep[] later = [.. Enumerable.Range(1, last).Select(k => StepList.For(chain.Kernels[k], ContextOf(k)))];
        IEnumerable<ImmutableArray<CStep>> starts = chain.IsPdm
            ? StepList.ForPdm(chain.Kernels[0], ContextOf(0))
            :
            [
                [StepList.For(chain.Kernels[0], ContextOf(0))],
            ];
        return starts
            .Select(start => new RateCodePlan(chain, processor, [.. start, .. later]))
            .MinBy(plan => plan.Burden)!;
    }

    /// <summary>What the step at an index was planned for.</summary>
    public StepContext ContextOf(int step) => ContextAt(Chain, _processor, step == 0, step == Steps.Length - 1);

    /// <summary>The type of what so many steps give.</summary>
    public CType TypeAfter(int steps) =>
        steps == Steps.Length ? OutputType : _processor.ArrayType(Steps[steps - 1].OutputRange);

    /// <summary>The most that so many steps give for a call of NAME_process.</summary>
    public long CountAfter(int steps, long inputs) =>
        Steps.Take(steps).Aggregate(inputs, (count, step) => step.Rate.CountOutputs(count));

    /// <summary>The value of NAME_MAX_OUTPUT.</summary>
    public long MaxOutputs(long inputs) => CountAfter(Steps.Length, inputs);

    private static StepContext ContextAt(RateChain chain, StepContext processor, bool isFirst, bool isLast) =>
        processor with
        {
            ClipsInput = isFirst && !chain.IsPdm && chain.InputBits != CType.ForStorage(chain.InputBits).Bits,
            OutputBits = isLast ? chain.OutputBits : null,
        };

    private int LongestPiece(int bufferLength)
    {
        long Longest(long inputs) => Enumerable.Range(1, Steps.Length - 1).Max(k => (long?)CountAfter(k, inputs)) ?? 0;

        long limit = Math.Max(bufferLength, Longest(1));
        int piece = 1;
        for (int stride = MaxPiece / 2; stride > 0; stride /= 2)
        {
            piece += Longest(piece + stride) <= limit ? stride : 0;
        }

        return piece;
    }
}
