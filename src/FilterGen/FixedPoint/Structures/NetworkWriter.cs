using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// The number format of a stage: its words hold its signals times 2^Scale, in one machine word or two.
/// </summary>
internal readonly record struct StageFormat(int Scale, bool DoubleWords);

/// <summary>
/// Writes a network as a graph. Each section is a stage, which it shares with the section beside it in a second branch.
/// The output stage joins the branches, applies the output gain, rounds and saturates.
/// </summary>
internal sealed class NetworkWriter
{
    private const int DigitsInComments = 12;

    private readonly RoundedNetwork _rounded;
    private readonly IReadOnlyList<StageFormat> _formats;
    private readonly ProductStyle _style;
    private readonly DatapathBuilder _builder;

    private NetworkWriter(
        RoundedNetwork rounded,
        DatapathBuilder builder,
        IReadOnlyList<StageFormat> formats,
        ProductStyle style
    )
    {
        _rounded = rounded;
        _formats = formats;
        _style = style;
        _builder = builder;
    }

    private SectionNetwork Network => _rounded.Network;

    /// <param name="rounded">The network with its multipliers.</param>
    /// <param name="builder">Has only the input so far, and receives the nodes.</param>
    /// <param name="formats">One for each stage of sections, then one for the output stage.</param>
    /// <param name="style">How to multiply. Each stage's format says whether that is in double words.</param>
    /// <param name="stepBits">The output is rounded to a multiple of 2 to this power.</param>
    public static Datapath Write(
        RoundedNetwork rounded,
        DatapathBuilder builder,
        IReadOnlyList<StageFormat> formats,
        ProductStyle style,
        int stepBits
    )
    {
        var writer = new NetworkWriter(rounded, builder, formats, style);
        int[] fractionBits = [.. formats.Zip(rounded.NominalScales(), (format, nominal) => format.Scale - nominal)];
        int outputStage = rounded.Network.SectionStages;
        for (int stage = 0; stage < outputStage; stage++)
        {
            writer.WriteSectionStage(stage, fractionBits[stage]);
        }

        return writer.WriteOutputStage(outputStage, fractionBits[outputStage], stepBits);
    }

    private void WriteSectionStage(int stage, int fractionBits)
    {
        int[] sections = Network.SectionsIn(stage);
        List<int> outputs = [WriteBranch(stage, branch: 0, sections)];
        if (Network.HasTwoBranches)
        {
            outputs.Add(WriteBranch(stage, branch: 1, sections));
        }

        ImmutableArray<string> description = [Title(sections), .. sections.SelectMany(CoefficientLines)];
        _builder.EndStage(Invariant($"section_{stage + 1}"), [.. outputs], description, fractionBits);
    }

    /// <returns>The branch's output from this stage.</returns>
    private int WriteBranch(int stage, int branch, int[] sections)
    {
        int input = WriteInput(stage, branch);
        foreach (int section in sections)
        {
            PlacedSection placed = Network.Sections[section];
            if (placed.Branch == branch)
            {
                SectionWriter writer = WriterFor(stage, Invariant($"{section + 1}"));
                return placed.Layout.Write(writer, writer.Named(input, "x"), _rounded.Multipliers[section]).Node;
            }
        }

        // The shorter branch has no section here, and only passes its signal on.
        return _builder.Named(_builder.AsOutput(input), Invariant($"carried{stage + 1}"));
    }

    private Datapath WriteOutputStage(int stage, int fractionBits, int stepBits)
    {
        List<(int Node, long Weight)> branches = [(WriteInput(stage, branch: 0), 1)];
        if (Network.HasTwoBranches)
        {
            branches.Add((WriteInput(stage, branch: 1), Network.SecondBranchSign));
        }

        // The gain's power of two needs no node, because the stage's fraction bits include it.
        SectionWriter writer = WriterFor(stage, number: "");
        Signal unscaled = writer.Named(writer.ExactSum(branches), "unscaled");
        Signal scaled = writer.Value("scaled", (unscaled, Math.ScaleB(_rounded.Gain, -_rounded.GainExponent)));
        return _builder.Finish(scaled.Node, DescribeOutputStage(), fractionBits, stepBits);
    }

    /// <summary>
    /// Shifts a branch's signal into a stage's format. In the first stage, both branches read the input.
    /// </summary>
    private int WriteInput(int stage, int branch) =>
        stage == 0
            ? _builder.Rescale(_builder.StageInputs[0], _formats[0].Scale - _builder.Input.FractionBits)
            : _builder.Rescale(_builder.StageInputs[branch], _formats[stage].Scale - _formats[stage - 1].Scale);

    private SectionWriter WriterFor(int stage, string number) =>
        new(_builder, number, _style with { DoubleWords = _formats[stage].DoubleWords });

    private string Title(int[] sections)
    {
        string noun = sections.Length == 1 ? "Section" : "Sections";
        string numbers = string.Join(" and ", sections.Select(section => Invariant($"{section + 1}")));
        IEnumerable<string> forms = sections.Select(section => Network.Sections[section].Layout.Form.Title).Distinct();
        return Invariant($"{noun} {numbers} of {Network.Sections.Length}, {string.Join(" and ", forms)}");
    }

    /// <summary>
    /// The section that a stage's own multipliers give. Its numerator lacks the shifts between stages and the output
    /// gain, so it is a multiple of the one in the reports.
    /// </summary>
    private IEnumerable<string> CoefficientLines(int section)
    {
        PlacedSection placed = Network.Sections[section];
        Section s = placed.Layout.SectionOf(_rounded.Multipliers[section]).Nearest;

        // Adding zero turns a negative zero into a plain one.
        string Row(params double[] values) =>
            string.Join(
                ", ",
                values.Take(s.IsFirstOrder ? 2 : 3).Select(value => Quantity.Rounded(value + 0.0, DigitsInComments))
            );

        if (!Network.HasTwoBranches)
        {
            return [$"b = {Row(s.B0, s.B1, s.B2)}", $"a = {Row(1, s.A1, s.A2)}"];
        }

        string branch = placed.Branch == 0 ? "first" : "second";
        return [$"a = {Row(1, s.A1, s.A2)}, and b the reverse, in the {branch} branch"];
    }

    private string DescribeOutputStage()
    {
        string join = Network.HasTwoBranches ? "join the branches, " : "";
        string gain = _rounded.IsGainAShift ? "" : "set the gain, ";
        string phrase = $"{join}{gain}round and saturate";
        return char.ToUpperInvariant(phrase[0]) + phrase[1..];
    }
}
