using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;
using FilterGen.FixedPoint.Searching;
using FilterGen.FixedPoint.Structures;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Chains;

/// <summary>
/// Rounds a comb's pole a, and writes its loop with one multiply. The comb's own gain is left to the last graph.
/// <code>
/// residue = x[n] - (1 - a) loop[n-N]
/// loop    = residue + loop[n-N]
/// y       = residue for a notch, and loop + loop[n-N] for a peak
/// </code>
/// If rounding moves ln w by d, where w is the <see cref="Comb.WarpedWidth"/>, the comb's complex gain moves by at most
/// d / 2, and the logarithm of its magnitude by at most d.
/// </summary>
/// <param name="stage">The comb.</param>
/// <param name="laterCombs">How many more follow it.</param>
/// <param name="options">The limits and the target's costs.</param>
internal sealed class CombWriter(StageDesign stage, int laterCombs, FixedPointOptions options)
{
    private const double DbPerNeper = 8.686;

    // The pole may take this share of each limit. The gain, which is rounded later, needs very little.
    private const double PoleShare = 0.9;

    private readonly Comb _ideal = (Comb)stage.Design.Coefficients;

    /// <param name="draft">What the comb follows.</param>
    /// <param name="maxError">The most that its rounding may add to its output, at the design's own gain.</param>
    public FrontDraft Add(FrontDraft draft, double maxError)
    {
        Comb unit = RoundPole();

        // Without its gain, the comb's output is about 2 to this power times too large.
        int exponent = -(int)Math.Round(Math.Log2(unit.Gain));
        double missingGain = _ideal.PeakGain * Math.ScaleB(unit.Gain, exponent);
        CombKernel kernel = FitWords(draft.Front, unit, exponent, maxError / (draft.Gain * missingGain));
        Front longer = draft.Front.Then(
            kernel,
            kernel.Output,
            unit with
            {
                Gain = Math.ScaleB(1, -exponent),
            },
            "The comb is, but for its gain,",
            $"  {Equation(unit)}"
        );
        double fidelityDb = Math.Min(-20 * Math.Log10(WidthError(unit) / 2), Fidelity.ExactDb);
        return draft.Then(longer, [stage], missingGain, fidelityDb);
    }

    private static string Equation(Comb comb) =>
        Invariant($"y[n] = x[n] {(comb.Sign < 0 ? '-' : '+')} x[n-{comb.Period}] ")
        + Invariant($"{(comb.Pole < 0 ? '-' : '+')} {Quantity.Rounded(Math.Abs(comb.Pole), 12)} y[n-{comb.Period}]");

    private double WidthError(Comb rounded) => Math.Abs(Math.Log(rounded.WarpedWidth / _ideal.WarpedWidth));

    /// <summary>The comb of the cheapest pole that keeps the limits; of several, the nearest to the design.</summary>
    private Comb RoundPole()
    {
        double byFidelity = options.Fidelity.Db is { } db ? 2 * Math.Pow(10, -db / 20) : double.PositiveInfinity;
        double byTolerance = Math.Min(options.ToleranceDb, DigitalDesign.MaxRiseDb) / DbPerNeper;
        double maxError = PoleShare * Math.Min(byFidelity, byTolerance);
        Comb[] roundings =
        [
            .. Dyadic
                .Roundings(_ideal.Pole, Dyadic.MaxFractionBits)
                .Where(pole => Math.Abs(pole) < 1)
                .Select(pole => Comb.Of(_ideal.Period, _ideal.Sign, pole, _ideal.SampleRate)),
        ];

        // A processor with a long multiply has a whole word for nothing.
        double Price(Comb comb) =>
            options.Costs.CostGrowsWithCoefficientBits
                ? options.Costs.Weight(comb.Pole - 1)
                : Math.Max(Dyadic.FractionBits(comb.Pole), Dyadic.ConstantBits);

        return roundings.OrderBy(comb => (Math.Max(WidthError(comb), maxError), Price(comb), WidthError(comb))).First();
    }

    /// <summary>The kernel with the fewest fraction bits whose own rounding stays within an error.</summary>
    private CombKernel FitWords(Front front, Comb unit, int exponent, double maxError)
    {
        GraphInput input = front.Output;
        string suffix = front.NextSuffix<CombKernel>();
        for (int fractionBits = Math.Max(-Math.ILogB(maxError) - 1, 0); ; fractionBits++)
        {
            GraphKernel graph = WriteInFewestWords(input, unit, fractionBits, suffix);
            (Datapath datapath, DatapathProof proof) = (graph.Datapath, graph.Proof);
            if (!proof.IsWellConditioned || !proof.FitsWords)
            {
                throw new CannotMeetException(
                    options.Widths.OutputKey,
                    $"64-bit words are too short for this comb with {options.Widths}",
                    $"Lower {options.Widths.OutputKey} or the gain, widen its bandwidth, or use fewer combs."
                );
            }

            if (proof.StageErrors[0] <= Math.ScaleB(maxError, fractionBits + exponent))
            {
                int shift = fractionBits - input.FractionBits;
                GraphInput output = input.Next(
                    datapath.NodeNames()[datapath.LinearOutput],
                    proof.Ranges[datapath.LinearOutput],
                    input.Response.Combed(unit with { Gain = Math.ScaleB(1, shift) }, laterCombs),
                    proof.OutputError(RoundingError.Of(datapath)),
                    shift + exponent
                );
                return new(graph, unit.Period, input, output, suffix);
            }
        }
    }

    /// <summary>The loop is multiplied whole unless it is too wide for that.</summary>
    private GraphKernel WriteInFewestWords(GraphInput input, Comb unit, int fractionBits, string suffix)
    {
        var style = ProductStyle.For(options, options.Costs.FavoursTruncation, Plan.AllDigits);
        GraphKernel single = Write(input, unit, fractionBits, suffix, style);
        bool fits = single.StateBits <= (options.WordBits ?? Datapath.MaxWordBits) && single.Proof.FitsWords;
        return fits ? single : Write(input, unit, fractionBits, suffix, style with { DoubleWords = true });
    }

    private GraphKernel Write(GraphInput input, Comb unit, int fractionBits, string suffix, ProductStyle style)
    {
        // One copy sees every N-th input, of which nothing is known but their size.
        GraphInput bounded = input with { Response = ImpulseResponse.OfGain(input.Response.PeakGain) };
        var builder = new DatapathBuilder(options.SampleBits, bounded);
        var writer = new SectionWriter(builder, suffix, style);

        Signal x = writer.Named(builder.Rescale(builder.StageInputs[0], fractionBits - input.FractionBits), "comb_in");
        Signal echo = writer.State("echo");
        Signal residue = writer.Value("residue", (x, 1), (echo, unit.Pole - 1));
        Signal loop = writer.Value("looped", (residue, 1), (echo, 1));
        builder.Feed(echo.Node, loop.Node);
        int y = unit.Sign < 0 ? builder.AsOutput(residue.Node) : builder.Add(loop.Node, echo.Node);

        string title = Invariant($"A comb, whose echo is {unit.Period} samples old");
        builder.EndStage($"comb{suffix}", [writer.Named(y, "combed").Node], [title, Equation(unit)], fractionBits);
        Datapath datapath = builder.FinishUnrounded();
        return new(datapath, DatapathProof.Prove(datapath));
    }
}
