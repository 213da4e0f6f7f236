using FilterGen.Design.Digital;
using FilterGen.Export.Rounding;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.Export.Cmsis;

/// <summary>
/// Lays sections out for arm_biquad_cascade_df1_q15, arm_biquad_cascade_df1_q31 or arm_biquad_cascade_df2T_f32.
/// </summary>
internal sealed class BiquadTable(ExportRequest request, Cascade ideal, CmsisType type)
{
    // The Q15 kernel's SIMD form cuts the shifted sum to 32 bits before it saturates, which is safe after a shift of
    // two or more.
    private const int MinFractionBits = 2;

    // A numerator that would round away may be raised to each of these sizes, in LSB. Each step makes the sections
    // before it noisier.
    private static readonly double[] NumeratorFloors = [2, 4, 8, 16, 32, 64, 128, 256];

    public CmsisTable Build()
    {
        RefuseTooManySections();
        CmsisTable table = type.IsFloat ? RoundToFloats() : FitIntegers();
        RefuseFaultySections((Cascade)table.Linear);
        return table;
    }

    private static bool IsUsable(Section section) => section.IsStable && section is not { B0: 0, B1: 0, B2: 0 };

    private void RefuseTooManySections()
    {
        if (ideal.Sections.Length > type.MaxStages)
        {
            throw new CannotMeetException(
                "order",
                Invariant($"this filter has {ideal.Sections.Length} sections, ")
                    + Invariant($"and the kernel of {type.FormatKey} takes at most {type.MaxStages}"),
                "Lower the order."
            );
        }
    }

    private void RefuseFaultySections(Cascade rounded)
    {
        foreach ((int index, Section section) in rounded.Sections.Index())
        {
            if (!IsUsable(section))
            {
                string fault = section.IsStable ? "is silent, since its numerator is all zeros" : "is unstable";
                throw new CannotMeetException(
                    "sample_rate",
                    Invariant($"rounded for {type.FormatKey}, section {index + 1} {fault}"),
                    type.Remedy
                );
            }
        }
    }

    /// <summary>
    /// Takes the least postShift at which the feedback fits, and some spread of the gain makes the numerators fit.
    /// </summary>
    private CmsisTable FitIntegers()
    {
        for (int fractionBits = type.FractionBits; fractionBits >= MinFractionBits; fractionBits--)
        {
            List<ImmutableArray<Section>> candidates = FeedbackFits(fractionBits) ? SpreadGain(fractionBits) : [];
            if (candidates.Count > 0)
            {
                return ChooseTable(candidates, fractionBits);
            }
        }

        throw new CannotMeetException(
            "gain",
            $"the coefficients are too large for {type.FormatKey} at any postShift",
            "Lower the gain, or use cmsis-f32."
        );
    }

    private bool FeedbackFits(int fractionBits) =>
        ideal.Sections.All(section =>
            type.Sample.Holds(-section.A1, fractionBits) && type.Sample.Holds(-section.A2, fractionBits)
        );

    /// <summary>Lists the ways to spread the gain so that the numerators fit, with the least noisy first.</summary>
    private List<ImmutableArray<Section>> SpreadGain(int fractionBits)
    {
        var spread = new GainSpread(ideal.Sections, request.Design.FindPeakDb(), type.Sample, fractionBits);
        if (spread.Fit(minLsb: 0) is not { } nearestToDesign)
        {
            return [];
        }

        List<ImmutableArray<Section>> candidates = [nearestToDesign];
        if (spread.SmallestNumeratorLsb < NumeratorFloors[0])
        {
            candidates.AddRange(NumeratorFloors.Select(spread.Fit).OfType<ImmutableArray<Section>>());
        }

        return candidates;
    }

    /// <summary>Takes the first candidate that keeps the response, or else the last of those that miss least.</summary>
    private CmsisTable ChooseTable(List<ImmutableArray<Section>> candidates, int fractionBits)
    {
        List<CmsisTable> tables = candidates.ConvertAll(sections => RoundToIntegers(sections, fractionBits));
        return tables.Find(table => table.Response.Holds) ?? tables.OrderBy(table => table.Response.MarginDb).Last();
    }

    private CmsisTable RoundToFloats() => Tabulate(Round(ideal.Sections, CmsisType.NearestFloat), postShift: 0);

    private CmsisTable RoundToIntegers(ImmutableArray<Section> sections, int fractionBits)
    {
        return Tabulate(Round(sections, ToNearestLsb), postShift: type.FractionBits - fractionBits);

        double ToNearestLsb(double value) => Math.ScaleB(Math.Round(Math.ScaleB(value, fractionBits)), -fractionBits);
    }

    private Cascade Round(ImmutableArray<Section> sections, Func<double, double> round) =>
        new(
            [.. sections.Select(s => new Section(round(s.B0), round(s.B1), round(s.B2), round(s.A1), round(s.A2)))],
            ideal.SampleRate
        );

    /// <summary>Lays rounded sections out in the kernel's order, and measures their response.</summary>
    private CmsisTable Tabulate(Cascade rounded, int postShift)
    {
        ResponseGuarantee response = rounded.Sections.All(IsUsable)
            ? ResponseGuarantee.Measure(request.Filter, request.Design, rounded, request.ToleranceDb)
            : ResponseGuarantee.Unstable;
        int fractionBits = type.IsFloat ? 0 : type.FractionBits - postShift;
        ImmutableArray<double> values =
        [
            .. rounded.Sections.SelectMany(KernelRow).Select(value => Math.ScaleB(value, fractionBits)),
        ];
        return new CmsisTable(type, values, postShift, rounded, response, Findings: []);
    }

    /// <summary>
    /// CMSIS-DSP adds the feedback. Its Q15 kernel loads coefficients in pairs, and b0 has a zero for its partner.
    /// </summary>
    private double[] KernelRow(Section s) =>
        type == CmsisType.Q15 ? [s.B0, 0, s.B1, s.B2, -s.A1, -s.A2] : [s.B0, s.B1, s.B2, -s.A1, -s.A2];
}
