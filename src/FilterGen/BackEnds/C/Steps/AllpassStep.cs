using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Prices;
using FilterGen.BackEnds.C.Sums;
using FilterGen.Design.Digital;
using FilterGen.Emit;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.C.Steps;

/// <summary>Two branches of all-pass sections, which halve or double the rate.</summary>
internal sealed class AllpassStep(AllpassKernel kernel, StepContext context) : CStep
{
    // An even number of samples in a turn lets states swap registers, and not be moved.
    private const int MaxUnroll = 4;

    public override RateChange Rate => kernel.Rate;

    public override ValueRange OutputRange => kernel.Output.Range;

    public override double Price
    {
        get
        {
            double sections = Coefficients.Sum(c => (2 * Prices.Add) + ProductPrice(c));
            double wanted = Prices.Limbs is null ? States + Coefficients.Count() : States;
            double spills = CopiesStates
                ? Math.Max(wanted - Prices.Registers, 0) + Math.Max(States - Prices.Registers, 0)
                : wanted + States;
            double inputs = Rate.Down * (context.ReadPrice + Prices.ShiftBy(kernel.GuardBits));
            double outputs = Rate.Up * context.OutputPrice(CType.Int32, kernel.Shift, OutputRange);
            double total = sections + (spills * Prices.Spill) + inputs + outputs + (2 * Prices.Add);
            double loop = (context.TurnPrice / Unroll) + (IsCalled ? context.CallPrice / 2 : 2 * Prices.Spill);
            return (total + loop) / Rate.Down;
        }
    }

    public override long StateBytes => (States + 2) * sizeof(int);

    public override int LastShift => kernel.Shift;

    private ProcessorPrices Prices => context.Prices;

    private IEnumerable<long> Coefficients => kernel.Branches.SelectMany(branch => branch);

    private int States => Coefficients.Count() + 2;

    /// <summary>A core that multiplies by limbs has no registers left for states.</summary>
    private bool CopiesStates => !context.Layout.IsCompact && Prices.Limbs is null;

    /// <summary>
    /// Without that copy, a function of its own for each sample keeps the loop's values out of its way.
    /// </summary>
    private bool IsCalled => !CopiesStates && Unroll > 1;

    private int Unroll => Math.Min(context.Layout.MaxUnroll, MaxUnroll);

    public override StepView BuildView(StepWriter writer)
    {
        CText sum = $"sum + {CWriter.Literal(Limbs.Half(kernel.Shift))}";
        CText input = writer.Input("sample");
        if (kernel.GuardBits > 0)
        {
            input = Prices.ShiftsBitByBit
                ? writer.Calls.CallHelper("shift_up", input, CWriter.Literal(kernel.GuardBits)).Code
                : CText.Of($"{input} * {1L << kernel.GuardBits}");
        }

        return new AllpassView(writer)
        {
            Comment = kernel.Description,
            IsDecimator = Rate.Down == 2,
            Unroll = Unroll,
            CopiesStates = CopiesStates,
            IsCalled = IsCalled,
            Input = writer.Text(input),
            Output = writer.Text(writer.Output(new(sum, CType.Int32, Binding.Sum), kernel.Shift, OutputRange)),
            Branches = [.. kernel.Branches.Select((branch, number) => ViewOf(branch, number, writer))],
        };
    }

    private LimbProduct? ByLimbs(long c) =>
        Prices.Limbs is { } limbs ? LimbProduct.Of(c, kernel.CoefficientBits, limbs, Prices.ShiftBy) : null;

    /// <summary>The coefficient over 2^32, less 1 if it is a half or more, so that it fits a signed word.</summary>
    private int FractionOf(long c) => unchecked((int)(c << (CType.Int32.Bits - kernel.CoefficientBits)));

    private double ProductPrice(long c) =>
        ByLimbs(c)?.Price
        ?? Prices.HighMultiply + (FractionOf(c) < 0 ? Prices.Add : 0) - (Prices.AccumulatesForFree ? Prices.Add : 0);

    private BranchView ViewOf(ImmutableArray<long> coefficients, int number, StepWriter writer)
    {
        string State(int k) => Invariant($"s->branch{number}[{k}]");
        IEnumerable<CText> Section(long c, int k) =>
            [
                Invariant($"const int32_t d{k} = u{k} - {State(k + 1)};"),
                CText.Of($"const int32_t u{k + 1} = {AddProduct(State(k), Invariant($"d{k}"), c, writer)};"),
                Invariant($"{State(k)} = u{k};"),
            ];

        int last = coefficients.Length;
        return new(last, writer.Lines([.. coefficients.SelectMany(Section), Invariant($"{State(last)} = u{last};")]));
    }

    /// <summary>sum + floor(c x / 2^CoefficientBits).</summary>
    private CText AddProduct(string sum, string x, long c, StepWriter writer)
    {
        if (ByLimbs(c) is { } product)
        {
            CExpression carry = writer.Calls.ByLimbs(x, product);
            return CText.Of($"{sum} + {writer.Floor(carry, product.ShiftAfter).Within(Binding.Product)}");
        }

        int fraction = FractionOf(c);
        CText call = writer.Calls.CallHelper("mac_down", fraction < 0 ? x : sum, x, CWriter.Literal(fraction)).Code;
        return fraction < 0 ? CText.Of($"{sum} + {call}") : call;
    }
}
