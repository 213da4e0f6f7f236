using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// The number format of a stage: its words hold its signals times 2^Scale, in one machine word or two.
/// </summary>
internal readonly record struct StageFormat(int Scale, bool DoubleWords);

/// <summary>A network with the coefficients that it is built with.</summary>
/// <param name="Network">The structure.</param>
/// <param name="Coefficients">For each part, in the order of its <see cref="SectionLayout.Ideal"/>.</param>
/// <param name="Gain">The last multiply.</param>
internal sealed record RoundedNetwork(Network Network, ImmutableArray<ImmutableArray<double>> Coefficients, double Gain)
{
    public ImmutableArray<ExactSection> Sections { get; } =
    [.. Network.Parts.Zip(Coefficients, (part, values) => part.Linear(values))];

    /// <summary>
    /// For each stage, the <see cref="StageFormat.Scale"/> that gives its output about the size of a sample.
    /// </summary>
    public ImmutableArray<int> NominalScales
    {
        get
        {
            int scale = 0;
            return
            [
                .. Enumerable
                    .Range(0, Network.SectionStages)
                    .Select(stage => scale += PartsOf(stage).Sum(part => Network.Parts[part].Exponent)),
                scale + GainExponent,
            ];
        }
    }

    /// <summary>Leaves a gain of 1, or one under a half, which needs no addition.</summary>
    private int GainExponent => Math.ILogB(Gain) + (Dyadic.CsdWeight(Gain) == 1 ? 0 : 2);

    /// <summary>At <paramref name="cycles"/> of the sample rate.</summary>
    public Complex At(double cycles)
    {
        (Complex first, Complex second) = (1, Network.Sign);
        for (int part = 0; part < Sections.Length; part++)
        {
            Complex gain = Sections[part].Nearest.At(cycles).Gain;
            (first, second) = Network.Parts[part].Branch == 0 ? (first * gain, second) : (first, second * gain);
        }

        return Gain * (first + second);
    }

    /// <param name="sampleBits">The width of the input and the output.</param>
    /// <param name="formats">One for each stage of sections, then one for the output stage.</param>
    /// <param name="arithmetic">But for its double words, which the formats give.</param>
    /// <param name="stepBits">The output is rounded to a multiple of 2 to this power.</param>
    public Datapath Build(int sampleBits, IReadOnlyList<StageFormat> formats, Arithmetic arithmetic, int stepBits)
    {
        var builder = new DatapathBuilder(sampleBits);
        ImmutableArray<int> nominal = NominalScales;
        int[] branches = [.. Enumerable.Range(0, Network.Sign == 0 ? 1 : 2)];
        SectionWriter Writer(int stage, string number) =>
            new(builder, number, arithmetic with { DoubleWords = formats[stage].DoubleWords });
        int Input(int stage, int branch) =>
            builder.Rescale(
                builder.StageInputs[stage == 0 ? 0 : branch],
                formats[stage].Scale - (stage == 0 ? 0 : formats[stage - 1].Scale)
            );
        int Write(int stage, int branch)
        {
            if (PartsOf(stage).Where(part => Network.Parts[part].Branch == branch).ToArray() is not [var part])
            {
                return builder.Named(builder.Fresh(Input(stage, branch)), Invariant($"carried{stage + 1}"));
            }

            SectionWriter writer = Writer(stage, Invariant($"{part + 1}"));
            return Network
                .Parts[part]
                .Layout.Write(writer, writer.Named(Input(stage, branch), "x"), Coefficients[part])
                .Node;
        }

        for (int stage = 0; stage < Network.SectionStages; stage++)
        {
            builder.EndStage(
                Invariant($"section_{stage + 1}"),
                [.. branches.Select(branch => Write(stage, branch))],
                [.. Describe(stage)],
                formats[stage].Scale - nominal[stage]
            );
        }

        int last = formats.Count - 1;
        SectionWriter output = Writer(last, "");
        Signal total = output.Named(
            output
                .Total(null, branches.Select(branch => (Input(last, branch), branch == 0 ? 1L : Network.Sign)))!
                .Value,
            "unscaled"
        );
        string description =
            (Network.Sign == 0 ? "" : "Join the branches, ")
            + (Dyadic.CsdWeight(Gain) == 1 ? "" : "set the gain, ")
            + "round and saturate";
        return builder.Finish(
            output.Value("scaled", (total, Math.ScaleB(Gain, -GainExponent))).Node,
            char.ToUpperInvariant(description[0]) + description[1..],
            formats[last].Scale - nominal[last],
            stepBits
        );
    }

    private IEnumerable<int> PartsOf(int stage) =>
        Enumerable.Range(0, Sections.Length).Where(part => Network.Parts[part].Stage == stage);

    private IEnumerable<string> Describe(int stage)
    {
        int[] parts = [.. PartsOf(stage)];
        string numbers = string.Join(" and ", parts.Select(part => Invariant($"{part + 1}")));
        yield return Invariant($"{(parts.Length == 1 ? "Section" : "Sections")} {numbers} of {Sections.Length}, ")
            + Invariant(
                $"{string.Join(" and ", parts.Select(part => Network.Parts[part].Layout.Form.Title).Distinct())}"
            );
        foreach (int part in parts)
        {
            Section s = Network.Parts[part].Layout.Linear(Coefficients[part]).Nearest;
            string Row(params double[] values) =>
                string.Join(
                    ", ",
                    values.Take(s.IsFirstOrder ? 2 : 3).Select(value => Quantity.Rounded(value + 0.0, 12))
                );
            if (Network.Sign == 0)
            {
                yield return $"b = {Row(s.B0, s.B1, s.B2)}";
            }

            yield return $"a = {Row(1, s.A1, s.A2)}"
                + (
                    Network.Sign == 0
                        ? ""
                        : $", and b the reverse, in the {(Network.Parts[part].Branch == 0 ? "first" : "second")} branch"
                );
        }
    }
}
