using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Sums;
using FilterGen.Design.Digital;
using FilterGen.Emit;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.C.Steps;

/// <summary>
/// A decimating FIR filter on a PDM stream, by table look-up. The bits come in groups, and a row of the table holds
/// what one pattern of a group adds to each output that it reaches. The state is the sums of those outputs, which are
/// zero at rest. A history of bits could not be, since every bit is 1 or -1.
/// </summary>
/// <param name="kernel">Its Up is 1.</param>
/// <param name="groupBits">The bits in a group, which divides both 8 and Down.</param>
/// <param name="context">The processor.</param>
internal sealed class PdmTableStep(PolyphaseKernel kernel, int groupBits, StepContext context) : CStep
{
    public const int BitsInAByte = 8;

    // With more sums than this, a local copy is no faster, and loops over them are not unrolled.
    private const int MaxUnrolledSums = 32;

    private readonly ImmutableArray<long> _taps = kernel.Sum.Taps;

    public override RateChange Rate => new(BitsInAByte, Down);

    public override ValueRange OutputRange => kernel.Output.Range;

    public override double Price
    {
        get
        {
            double words = Sums * SumType.Bits / context.Prices.WordBits;
            double spilled = IsUnrolled ? Math.Max(words - context.Prices.Registers, 0) : words;
            double turns = IsUnrolled ? 1 : 1 + Sums;
            double findRow = (Places > 1 ? 7 : 2) + (groupBits < BitsInAByte ? 2 : 0);
            double group =
                (findRow * context.Prices.Add)
                + (Sums * context.AddPrice(SumType))
                + ((words + (2 * spilled)) * context.Prices.Spill)
                + (turns * context.TurnPrice);
            double output = context.Prices.Spill + context.OutputPrice(SumType, kernel.Shift, OutputRange);
            return context.Prices.Spill + (group * BitsInAByte / groupBits) + (output * BitsInAByte / Down);
        }
    }

    public override long StateBytes => ((long)Sums * SumType.Bytes) + sizeof(int);

    public override long TableBytes => ((long)Places << groupBits) * (Sums + 1) * EntryType.Bytes;

    public override int LastShift => kernel.Shift;

    /// <summary>What it computes, if not simply the kernel.</summary>
    public ImmutableArray<string> Comment { get; init; } = kernel.Description;

    private int Down => kernel.Rate.Down;

    /// <summary>The groups from one output to the next.</summary>
    private int Places => Down / groupBits;

    /// <summary>The later outputs that a bit can reach; at least 1.</summary>
    private int Sums => Math.Max((_taps.Length + Down - 2) / Down, 1);

    private bool IsUnrolled => !context.IsLean && Sums <= MaxUnrolledSums;

    private CType SumType => CType.ForArithmetic((kernel.SumRange + new ValueRange(0, Limbs.Half(kernel.Shift))).Bits);

    /// <summary>The first tap has a group to itself, since an output is due with the first bit of one.</summary>
    private CType EntryType
    {
        get
        {
            long most = _taps.Skip(1).Chunk(groupBits).Append([_taps[0]]).Max(group => group.Sum(Math.Abs));
            return CType.ForStorage(new ValueRange(-most, most).Bits);
        }
    }

    public override StepView BuildView(StepWriter writer)
    {
        long half = Limbs.Half(kernel.Shift);
        CExpression sum = half == 0 ? new("sum", SumType) : new($"sum + {CWriter.Literal(half)}", SumType, Binding.Sum);
        return new PdmTableView(writer)
        {
            Comment = Comment,
            GroupBits = groupBits,
            Places = Places,
            Sums = Sums,
            SumType = SumType.Name,
            EntryType = EntryType.Name,
            IsUnrolled = IsUnrolled,
            Rows = [.. Enumerable.Range(0, Places << groupBits).Select(RowOf)],
            Output = writer.Text(writer.Output(sum, kernel.Shift, OutputRange)),
        };
    }

    private ImmutableArray<string> RowOf(int row)
    {
        int firstBit = (row >> groupBits) * groupBits;
        long Term(int output, int bit)
        {
            int delay = (output * Down) - firstBit - bit;
            long tap = delay >= 0 && delay < _taps.Length ? _taps[delay] : 0;
            return ((row >> (groupBits - 1 - bit)) & 1) == 1 ? tap : -tap;
        }

        long Entry(int output) => Enumerable.Range(0, groupBits).Sum(bit => Term(output, bit));
        return Literals.Rows(Enumerable.Range(0, Sums + 1).Select(Entry));
    }
}
