using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>How a core's C is laid out.</summary>
/// <param name="Unroll">Samples in a turn of a recursive filter's loop.</param>
/// <param name="FirOutputs">Outputs that an FIR filter computes together, sharing its loads.</param>
/// <param name="HidesConstants">Whether to keep the compiler from turning a multiply into shifts and adds.</param>
internal sealed record CodeStyle(int Unroll = 1, int FirOutputs = 1, bool HidesConstants = false)
{
    /// <summary>Whether an FIR filter keeps its inputs as words, which the core loads faster than 16 bits.</summary>
    public bool WidensHistory { get; init; }

    /// <summary>
    /// Whether the unrolled samples fit the registers, so that a long cascade can take them a section at a time.
    /// </summary>
    public bool HoldsBlock { get; init; }

    /// <summary>Whether to spend time to save flash.</summary>
    public bool IsCompact { get; init; }
}

/// <summary>Prices for a sample. What is not listed is made of these: a sum of double words is two adds.</summary>
/// <param name="RegisterBits">The width of a word.</param>
/// <param name="Add">Also a subtraction or a move.</param>
/// <param name="Shift">By a constant; with a <see cref="ShiftBit"/>, by whole bytes.</param>
/// <param name="ShiftedAdd">An add with one operand shifted.</param>
/// <param name="Multiply">The low word of a product.</param>
/// <param name="LongMultiply">Both words.</param>
/// <param name="LongMultiplyAdd">Both words, added to a double word.</param>
/// <param name="HighMultiply">The high word.</param>
/// <param name="RoundedMultiply">The high word, rounded to nearest.</param>
/// <param name="RoundedMultiplyAdd">The same, added to a word.</param>
/// <param name="Saturate">Limiting a word to a sample.</param>
/// <param name="Loop">Loading and storing a sample, and going round.</param>
/// <param name="Registers">How many can hold states and constants.</param>
/// <param name="Spill">Loading or storing one that has no register.</param>
internal sealed record ProcessorCosts(
    int RegisterBits,
    double Add,
    double Shift,
    double ShiftedAdd,
    double Multiply,
    double LongMultiply,
    double LongMultiplyAdd,
    double HighMultiply,
    double RoundedMultiply,
    double RoundedMultiplyAdd,
    double Saturate,
    double Loop,
    double Registers,
    double Spill
) : CostModel
{
    // Each bit of a constant is a bit that a one-word product cannot give to the signal. About so many of them cost an
    // add.
    private const double BitsWorthAnAdd = 4;

    private const double MaxCostPerIteration = 320;

    public bool CountsCycles { get; init; }

    /// <summary>The part of <see cref="Loop"/> that unrolled samples share.</summary>
    public double Branch { get; init; }

    /// <summary>Each further bit of a shift, on a core that shifts a bit at a time; else 0.</summary>
    public double ShiftBit { get; init; }

    /// <summary>A right shift and <see cref="Saturate"/> as one; null where the core has no such thing.</summary>
    public double? ShiftedSaturate { get; init; }

    /// <summary>Two 16-bit products, added to a word; null likewise.</summary>
    public double? DualMultiplyAdd { get; init; }

    /// <summary>Null on a core with a long multiply.</summary>
    public LimbCosts? Limbs { get; init; }

    public CodeStyle Style { get; init; } = new();

    public ProcessorCosts Compact =>
        this with
        {
            Style = new(HidesConstants: Style.HidesConstants) { IsCompact = true },
        };

    public override string Unit => CountsCycles ? "cycles a sample" : "instructions a sample";

    public override int? WordBits => RegisterBits;

    public override bool CostGrowsWithCoefficientBits => Limbs is not null;

    public override bool FavoursTruncation => HighMultiply + Add < RoundedMultiplyAdd;

    public override bool LacksLongMultiply => Limbs is not null;

    public override bool ShiftsBitByBit => ShiftBit > 0;

    public override bool FavoursSingleWordSums => LacksLongMultiply || Style.FirOutputs > 1;

    /// <summary>A product that fits a word. A core with limbs has no register to spare for its constant.</summary>
    public double NarrowMultiply => Multiply + (Limbs is null ? 0 : Spill);

    /// <summary>Whether adding half a step before a shift is cheaper than shifting twice around an increment.</summary>
    public bool AddsHalf => Limbs is null || ShiftBit > 0;

    /// <summary>
    /// How many samples go into a turn of the loop. Beside a long one, going round is not worth much flash.
    /// </summary>
    public int UnrollFor(double arithmetic) =>
        Math.Min(Style.Unroll, 1 << Math.Clamp(Math.ILogB(MaxCostPerIteration / Math.Max(arithmetic, 1)), 0, 30));

    public double ShiftPrice(int bits) =>
        bits == 0 ? 0
        : ShiftBit == 0 ? Shift
        : (bits >= 8 ? Shift : 0) + (bits % 8 * ShiftBit);

    /// <summary>A long one may be cheaper as a multiply.</summary>
    public double RightShiftPrice(int bits) =>
        Math.Min(
            ShiftPrice(bits),
            bits > 0 && Limbs is { } limbs ? LimbProduct.Of(1, bits, limbs, ShiftPrice).Price : double.PositiveInfinity
        );

    /// <summary>
    /// How a shift, with any product under it, is computed limb by limb; null if it cannot be, or plain C is cheaper.
    /// </summary>
    public LimbProduct? ByLimbs(Datapath datapath, int index, ImmutableArray<ValueRange> ranges)
    {
        if (Limbs is null || datapath.Nodes[index] is not { Operation: Operation.ShiftFloor } shift)
        {
            return null;
        }

        (int factor, long constant) = datapath.Fraction(index) ?? (shift.A, 1);
        double plain =
            ranges[shift.A].Bits > RegisterBits
                ? double.PositiveInfinity
                : ShiftPrice((int)shift.Constant) + (constant == 1 ? 0 : NarrowMultiply);
        return
            ranges[factor].Bits <= RegisterBits
            && LimbProduct.Of(constant, (int)shift.Constant, Limbs, ShiftPrice) is var product
            && product.Price < plain
            && product.ShiftAfter < RegisterBits
            ? product
            : null;
    }

    public override double Weight(double coefficient)
    {
        double whole = Dyadic.Whole(coefficient),
            fraction = Math.Abs(coefficient - whole);
        return (whole == 0 ? 0 : Add)
            + (
                fraction == 0 ? 0
                : Limbs is not null ? Add + WithoutLongMultiply(fraction, Limbs)
                : WithLongMultiply(fraction)
            );
    }

    public override Cost Of(KernelChain chain) => new ProcessorPricer(this, chain).Total();

    public override IEnumerable<Datapath> CheaperForms(
        Datapath datapath,
        DatapathProof proof,
        IEnumerable<double> errorBudgetsLsb
    )
    {
        if (!LacksLongMultiply)
        {
            return [];
        }

        var narrowing = new ProductNarrowing(datapath, proof, this);
        return errorBudgetsLsb.Select(narrowing.Within).OfType<Datapath>();
    }

    private double WithLongMultiply(double fraction) =>
        Dyadic.CsdWeight(fraction) == 1
            ? ShiftedAdd
            : Spill
                + (
                    Dyadic.Places(fraction) > RegisterBits
                        ? LongMultiply + (3 * Shift)
                        : Math.Min(RoundedMultiplyAdd, HighMultiply + Add)
                );

    private double WithoutLongMultiply(double fraction, LimbCosts limbs)
    {
        int places = Dyadic.Places(fraction);
        long constant = (long)Math.ScaleB(fraction, places);
        double exact = LimbProduct.Of(constant, places, limbs, ShiftPrice).Price,
            narrow = Shift + NarrowMultiply + (Add * Dyadic.Span(fraction) / BitsWorthAnAdd);
        return Math.Min(
            Math.Min(exact, Dyadic.Span(fraction) <= limbs.Bits ? narrow : exact),
            Dyadic.SignedDigits(constant).Sum(digit => RightShiftPrice(places - digit.Place) + Add) - Add
        );
    }
}
