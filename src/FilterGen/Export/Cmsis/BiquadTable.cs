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

    // What a numerator that would round away may be raised to, in LSB. Each step makes the sections before it noisier.
    private static readonly double[] NumeratorFloors = [2, 4, 8, 16, 32, 64, 128, 256];

    public CmsisTable Build()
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

        CmsisTable table = type.IsFloat ? Rounded(ideal.Sections, CmsisType.NearestFloat, postShift: 0) : Integers();
        ImmutableArray<Section> sections = ((Cascade)table.Linear).Sections;
        return
            sections.Index().FirstOrDefault(each => Fault(each.Item) is not null, (-1, default))
                is (>= 0 and var index, var faulty)
            ? throw new CannotMeetException(
                "sample_rate",
                Invariant($"rounded for {type.FormatKey}, section {index + 1} {Fault(faulty)}"),
                Invariant($"{type.Remedy}")
            )
            : table;
    }

    private static string? Fault(Section section) =>
        !section.IsStable ? "is unstable"
        : section is { B0: 0, B1: 0, B2: 0 } ? "is silent, since its numerator is all zeros"
        : null;

    /// <summary>
    /// With the least postShift at which the feedback fits, and some spread of the gain makes the numerators fit.
    /// </summary>
    private CmsisTable Integers()
    {
        for (int fractionBits = type.FractionBits; fractionBits >= MinFractionBits; fractionBits--)
        {
            var spread = new GainSpread(ideal.Sections, request.Design.PeakDb, type.Sample, fractionBits);
            if (
                ideal.Sections.All(s =>
                    type.Sample.Holds(-s.A1, fractionBits) && type.Sample.Holds(-s.A2, fractionBits)
                ) && spread.Reaching(0) is { } fitting
            )
            {
                IEnumerable<ImmutableArray<Section>> raised =
                    spread.Weakest < NumeratorFloors[0]
                        ? NumeratorFloors.Select(spread.Reaching).OfType<ImmutableArray<Section>>()
                        : [];
                CmsisTable[] tables =
                [
                    .. raised
                        .Prepend(fitting)
                        .Select(sections =>
                            Rounded(
                                sections,
                                value => Math.ScaleB(Math.Round(Math.ScaleB(value, fractionBits)), -fractionBits),
                                type.FractionBits - fractionBits
                            )
                        ),
                ];
                return Array.Find(tables, table => table.Response.Holds)
                    ?? tables.Reverse().MaxBy(table => table.Response.MarginDb)!;
            }
        }

        throw new CannotMeetException(
            "gain",
            $"the coefficients are too large for {type.FormatKey} at any postShift",
            "Lower the gain, or use cmsis-f32."
        );
    }

    private CmsisTable Rounded(ImmutableArray<Section> sections, Func<double, double> round, int postShift)
    {
        var linear = new Cascade(
            [.. sections.Select(s => new Section(round(s.B0), round(s.B1), round(s.B2), round(s.A1), round(s.A2)))],
            ideal.SampleRate
        );
        ResponseGuarantee response = linear.Sections.All(section => Fault(section) is null)
            ? ResponseGuarantee.Measure(request.Filter, request.Design, linear, request.ToleranceDb)
            : ResponseGuarantee.Unstable;
        int scale = type.IsFloat ? 0 : type.FractionBits - postShift;
        return new(
            type,
            [.. linear.Sections.SelectMany(Row).Select(value => Math.ScaleB(value, scale))],
            postShift,
            linear,
            response,
            []
        );
    }

    /// <summary>
    /// CMSIS-DSP adds the feedback. Its Q15 kernel loads coefficients in pairs, and b0 has a zero for its partner.
    /// </summary>
    private double[] Row(Section s) =>
        type == CmsisType.Q15 ? [s.B0, 0, s.B1, s.B2, -s.A1, -s.A2] : [s.B0, s.B1, s.B2, -s.A1, -s.A2];
}
