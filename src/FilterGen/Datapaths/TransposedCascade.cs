using FilterGen.Design;

namespace FilterGen.Datapaths;

/// <summary>The number format of a stage: its words hold its signals times 2^Scale, in one machine word or two.</summary>
internal readonly record struct StageFormat(int Scale, bool DoubleWords);

/// <summary>
/// Sections in transposed direct form II, each with a monic numerator:
/// y = x + sa, sa' = sb + b1 x - a1 y, sb' = b2 x - a2 y.
/// Shifts between the sections stand in for their gains, and one multiply at the output makes up the rest. Zeros on
/// the unit circle therefore stay on it, and those at z = 1 and z = -1 cost no multiply.
/// </summary>
internal sealed class TransposedCascade
{
    public const string Key = "df2t";

    private readonly ImmutableArray<(Coefficient B1, Coefficient B2, Coefficient MinusA1, Coefficient MinusA2)> _coefficients;
    private readonly Coefficient _gain;

    /// <param name="design">The filter.</param>
    /// <param name="coefficientBits">Binary places of each coefficient.</param>
    /// <param name="trimConstants">Whether a shorter constant is a cheaper one, as in hardware.</param>
    public TransposedCascade(DigitalDesign design, int coefficientBits, bool trimConstants)
    {
        Coefficient Round(double value) => trimConstants ? Coefficient.Nearest(value, coefficientBits).Reduced() : Coefficient.Nearest(value, coefficientBits);
        ImmutableArray<Section> ideal = design.Cascade.Sections;
        _coefficients = [.. ideal.Select(s => (Round(s.B1 / s.B0), Round(s.B2 / s.B0), Round(-s.A1), Round(-s.A2)))];

        double logGain = 0;
        List<int> scales = [0, .. ideal.Select(s => (int)Math.Round(logGain += Math.Log2(s.B0)))];
        Section[] sections =
        [
            .. _coefficients.Select((c, i) =>
                new Section(1, c.B1.Value, c.B2.Value, 0 - c.MinusA1.Value, 0 - c.MinusA2.Value).Scaled(Math.ScaleB(1, scales[i + 1] - scales[i]))),
        ];

        // The gain is set after rounding the rest, so that it takes up their error at the centre of the passband.
        double centre = design.PassbandCentreHz;
        double gain = Math.Pow(10, (design.At(centre).MagnitudeDb - new Cascade([.. sections], design.SampleRate).At(centre).MagnitudeDb) / 20);
        IsUsable = sections.All(section => section.IsStable) && double.IsNormal(gain);
        int gainExponent = IsUsable ? Math.ILogB(gain) + 2 : 0;
        _gain = Round(IsUsable ? Math.ScaleB(gain, -gainExponent) : 0);
        sections[^1] = sections[^1].Scaled(Math.ScaleB(_gain.Value, gainExponent));

        NominalScales = [.. scales.Skip(1), scales[^1] + gainExponent];
        Linear = new Cascade([.. sections], design.SampleRate);
    }

    /// <summary>False where rounding has made the filter unstable or closed its passband.</summary>
    public bool IsUsable { get; }

    /// <summary>The linear filter of the rounded coefficients.</summary>
    public Cascade Linear { get; }

    /// <summary>For each stage, the <see cref="StageFormat.Scale"/> that gives its output about the size of a sample.</summary>
    public ImmutableArray<int> NominalScales { get; }

    /// <param name="sampleBits">The width of the input and the output.</param>
    /// <param name="formats">One for each section, then one for the output stage.</param>
    public Datapath Build(int sampleBits, IReadOnlyList<StageFormat> formats)
    {
        var builder = new DatapathBuilder(sampleBits);
        Signal Named(int node, string name) => new(builder.Named(node, name), name);
        Signal ScaledInput(int stage, string name) => Named(builder.Rescale(builder.StageInput, formats[stage].Scale - (stage == 0 ? 0 : formats[stage - 1].Scale)), name);

        for (int i = 0; i < _coefficients.Length; i++)
        {
            (Coefficient b1, Coefficient b2, Coefficient minusA1, Coefficient minusA2) = _coefficients[i];
            string number = Invariant($"{i + 1}");
            var sum = new WeightedSum(builder, formats[i].DoubleWords);
            int first = builder.Delay($"s{number}a");
            int? second = Linear.Sections[i].IsFirstOrder ? null : builder.Delay($"s{number}b");
            Signal x = ScaledInput(i, $"x{number}");
            Signal y = Named(builder.Add(x.Node, first), $"y{number}");
            builder.Feed(first, sum.Of($"p{number}a", second, (x, b1), (y, minusA1)));
            if (second is { } delay)
            {
                builder.Feed(delay, sum.Of($"p{number}b", null, (x, b2), (y, minusA2)));
            }

            builder.EndStage($"section_{number}", y.Node, Linear.Sections[i].Scaled(1 / Linear.Sections[i].B0), formats[i].Scale - NominalScales[i]);
        }

        int fractionBits = formats[^1].Scale - NominalScales[^1];
        int scaled = new WeightedSum(builder, formats[^1].DoubleWords).Of("part", null, (ScaledInput(formats.Count - 1, "unscaled"), _gain));
        return builder.Finish(builder.ShiftNearest(builder.Named(scaled, "scaled"), fractionBits), fractionBits);
    }
}
