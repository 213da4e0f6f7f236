using System.Text.RegularExpressions;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Chains;

/// <summary>A chain's design in words.</summary>
internal static partial class ChainText
{
    // A chain whose peak is further under those of its stages, and under 0 dB, is likely a mistake.
    private const double MaxExpectedLossDb = 40;

    /// <summary>For the head of a generated file: each stage as designed, and then the whole.</summary>
    /// <param name="design">The chain.</param>
    /// <param name="whole">That design, or its rounded form.</param>
    public static IEnumerable<Fact> Facts(ChainDesign design, DirectDesign whole) =>
        [.. design.Stages.SelectMany(ForComment), new("Whole chain", $"peak gain {DesignText.PeakGain(whole).Text}")];

    /// <summary>For a page, where the stages follow in full: a line for each, and then the whole.</summary>
    public static IEnumerable<Fact> Summary(ChainDesign design) =>
        [.. design.Stages.Select(designed => Line(designed, designed.Stage.Name)), .. OfWhole(design)];

    /// <summary>What is true of the whole, but of no one stage.</summary>
    public static IEnumerable<Fact> OfWhole(ChainDesign design)
    {
        yield return DesignText.PeakGain(design);
        if (design.Coefficients is Fir fir)
        {
            yield return DesignText.Delay(fir);
        }

        if (design.Coefficients.Delay > 0)
        {
            yield return new("Delay line", $"{Quantity.Count(design.Coefficients.Delay, "sample")}, ahead of the rest");
        }
    }

    /// <summary>A stage's number, its name and what it is: "Stage 2 (mains): Comb of notches".</summary>
    public static string Heading(StageDesign designed)
    {
        string mention = ChainStage.Mention(designed.Stage.Number, designed.Stage.Name);
        return $"{char.ToUpperInvariant(mention[0])}{mention[1..]}: {Title(designed)}";
    }

    /// <summary>A warning for stages whose passbands do not overlap, as when two edges have been swapped.</summary>
    public static IEnumerable<string> Warnings(IDesign design)
    {
        if (design is not (DigitalDesign whole and IStagedDesign chain))
        {
            return [];
        }

        double peakDb = whole.FindPeakDb();
        double lostDb = chain.Stages.Sum(stage => stage.Design.FindPeakDb()) - peakDb;
        string peak = Invariant($"{peakDb:0.#} dB");
        return Math.Min(lostDb, -peakDb) > MaxExpectedLossDb
            ? [$"the stages pass no band together: the chain's peak gain is {peak}. Check each stage's band and edges."]
            : [];
    }

    /// <summary>
    /// The line of a specification that gives a design a nominal gain, such as "gain = -3.5 in [filter]". The gains of
    /// a chain add up, so one stage takes the whole change: the last that has a gain, or else the first. A stage
    /// whose key could not hold the result is passed over.
    /// </summary>
    public static string GainSetting(DigitalDesign design, double totalDb)
    {
        if (design is not IStagedDesign { Stages.Length: > 1 } chain)
        {
            return Invariant($"gain = {totalDb} in [filter]");
        }

        double changeDb = totalDb - design.GainDb;
        StageDesign chosen = chain
            .Stages.Where(stage => stage.Design.GainDb != 0)
            .Reverse()
            .Concat(chain.Stages)
            .OrderBy(stage => Math.Abs(stage.Design.GainDb + changeDb) > FilterRequest.MaxGainDb)
            .First();
        double ownDb = chosen.Design.GainDb + changeDb;

        // It is rounded down to a tenth of a decibel. Adding zero turns -0 into 0.
        double roundedDb = (Math.Floor(Math.Round(10 * ownDb, 6)) / 10) + 0.0;
        return Invariant($"gain = {roundedDb} in {ChainStage.Mention(chosen.Stage.Number, chosen.Stage.Name)}");
    }

    /// <summary>A stage and its facts as designed, with its name made safe for a comment.</summary>
    public static IEnumerable<Fact> ForComment(StageDesign designed) =>
        [
            Line(designed, designed.Stage.Name is { } name ? Defused(name) : null),
            .. designed
                .Stage.Filter.Facts(designed.Design)
                .Select(fact => new Fact("", $"  {fact.Label}: {fact.Text}")),
        ];

    private static Fact Line(StageDesign designed, string? name) =>
        new(Invariant($"Stage {designed.Stage.Number}"), name is null ? Title(designed) : $"{name}: {Title(designed)}");

    /// <summary>A stage's headline without the sample rate, which is the chain's.</summary>
    public static string Title(StageDesign designed) =>
        designed
            .Stage.Filter.Headline(designed.Design)
            .Replace($", {DesignText.Domain(designed.Design.SampleRate)}", "");

    /// <summary>A name as ASCII that is only text in any language's comment.</summary>
    private static string Defused(string name) =>
        ActsInComment().Replace(name, match => Invariant($"\\u{(int)match.Value[0]:x4}"));

    /// <summary>
    /// What is not ASCII, which VHDL-93 refuses even in a comment; what ends or continues a comment of C, or is a
    /// trigraph; what starts a statement in a .coe file; and what starts a cell of a spreadsheet with a formula.
    /// </summary>
    [GeneratedRegex("""[^ -~]|[*\\;"]|(?<=\?)\?|,(?! )""")]
    private static partial Regex ActsInComment();
}
