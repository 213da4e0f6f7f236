using FilterGen.Circuits;
using FilterGen.Circuits.Parts;
using FilterGen.Diagnostics;
using FilterGen.Keys;

namespace FilterGen.BackEnds.Spice;

/// <summary>The keys of a circuit target's table where the circuit is a ladder or coupled resonators.</summary>
internal static class LadderKeys
{
    /// <summary>The least source that is not an ideal one.</summary>
    public const double MinSourceOhms = 1e-3;

    public static KeySet All { get; } = new();

    public static QuantityKey Source { get; } =
        All.Add(
            new QuantityKey("source", Unit.Ohm, 0, 1e9)
            {
                Help = "The source's resistance; 0 is an ideal source.",
                Details = Invariant($"Any other is {MinSourceOhms} ohm or more."),
                Default = CircuitOptions.DefaultOhms,
            }
        );

    public static QuantityKey Load { get; } =
        All.Add(
            new QuantityKey("load", Unit.Ohm with { Noun = "a resistance or \"open\"" }, 1e-6, 1e12)
            {
                Help = "The load's resistance, or open.",
                Choices = [new("open", double.PositiveInfinity)],
                DefaultHelp =
                    "what the design needs, which is source where it can be; "
                    + Invariant($"{CircuitOptions.DefaultOhms} ohm behind an ideal source"),
            }
        );

    public static ChoiceKey<Placement?> First { get; } =
        All.Add(
            new ChoiceKey<Placement?>("first", Choices.Of<Placement>())
            {
                Help = "The arm next to the source.",
                Condition = "topology is ladder",
                DefaultHelp =
                    "shunt, unless the ends need the other, "
                    + "or only the other has parts that can be bought between those ends",
            }
        );

    public static ChoiceKey<Topology?> TopologyKey { get; } =
        All.Add(
            new ChoiceKey<Topology?>("topology", Choices.Of<Topology>())
            {
                Help = "A ladder, or coupled resonators for a narrow band-pass.",
                Details = "See [Coupled resonators](ladders.md#coupled-resonators).",
                Default = Topology.Ladder,
            }
        );

    public static QuantityKey Inductance { get; } =
        All.Add(
            new QuantityKey("inductance", Unit.Henry, 1e-15, 1e6)
            {
                Help = "The inductance of every coupled resonator.",
                Details = "It is kept as given, whatever the `series`.",
                Condition = "topology is coupled",
                DefaultHelp =
                    "the one whose reactance is the geometric mean of the ends, or the nearest that suits them",
            }
        );

    public static ChoiceKey<string> Series { get; } =
        All.Add(
            new ChoiceKey<string>("series", Choices.Of(StandardSeries.Names))
            {
                Help = "Takes part values from a standard series.",
                DefaultHelp = "exact values",
            }
        );

    public static QuantityKey InductorQ { get; } = All.Add(QualityFactor("inductor_q", "inductors"));

    public static QuantityKey CapacitorQ { get; } = All.Add(QualityFactor("capacitor_q", "capacitors"));

    public static QuantityKey QFrequency { get; } =
        All.Add(
            new QuantityKey("q_frequency", Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz)
            {
                Help = "Where the Qs hold.",
                Condition = "there is an inductor_q or a capacitor_q",
                DefaultHelp = "the passband's edge or the cutoff, or the centre of a band",
            }
        );

    public static QuantityKey InsertionLoss { get; } =
        All.Add(
            new QuantityKey("insertion_loss", Unit.Decibel, 0, 60)
            {
                Help = "How far losses may lower the whole passband, beyond ripple.",
                Condition = "there is a mask, and an inductor_q or a capacitor_q",
                Default = 0,
            }
        );

    public static PercentageKey PartTolerance { get; } =
        All.Add(
            new PercentageKey("part_tolerance", MaxPercent: 25)
            {
                Help = "Such as \"5%\". The report then gives the yield.",
                Details = "0.05 and 5 also mean 5%.",
                DefaultHelp = "no yield",
            }
        );

    public static IntegerKey Trials { get; } =
        All.Add(
            new IntegerKey("trials", 1, 1_000_000)
            {
                Help = "How many circuits are tried for the yield.",
                Condition = "there is a part_tolerance",
                Default = CircuitOptions.DefaultTrials,
            }
        );

    public static QuantityKey Tolerance { get; } =
        All.Add(
            new QuantityKey("tolerance", Unit.Decibel, 1e-4, 20)
            {
                Help = "Without a mask: how far real parts may move the passband, in dB.",
                Details = "See [Without a mask](ladders.md#without-a-mask).",
                Condition = "there is a series or a part_tolerance",
                DefaultHelp =
                    Invariant($"{CircuitOptions.DefaultToleranceDb} dB as an aim; ")
                    + Invariant($"only over {CircuitOptions.GrossErrorDb} dB fails"),
            }
        );

    private static QuantityKey QualityFactor(string name, string parts) =>
        new(name, Unit.Plain, 1, 1e9) { Help = $"The {parts}' quality factor.", DefaultHelp = "no loss" };
}
