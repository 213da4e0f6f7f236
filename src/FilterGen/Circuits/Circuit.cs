using FilterGen.Design;
using FilterGen.Design.Families;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>What a circuit target asks for. A null is left to the design.</summary>
internal sealed record CircuitOptions(double SourceOhms = 50, double? LoadOhms = null, Placement? First = null);

/// <summary>A filter realised as a doubly terminated LC ladder.</summary>
/// <param name="Design">The design that the ladder follows.</param>
/// <param name="Netlist">Its parts.</param>
/// <param name="Notes">Choices made for the user that they should know of.</param>
internal sealed record Circuit(AnalogDesign Design, Netlist Netlist, ImmutableArray<string> Notes)
{
    public const int MaxOrder = 100;

    // One more is enough for most families, but some are less steep at an odd order than at the even one before it.
    private const int MostExtraOrders = 8;

    // A load typed to four or five digits stands for the exact one. The mismatch costs under 0.001 dB.
    private const double LoadTolerance = 2e-4;

    public NodalSimulator Simulator { get; } = new(Netlist, Design);

    public static Circuit Realise(FilterDesign filter, CircuitOptions options)
    {
        List<string> notes = [];
        AnalogDesign design = ChooseDesign(filter, options, notes);
        Ladder shuntFirst = LadderSynthesis.Prototype(design.Prototype.Characteristic) ?? throw NegativePart(filter.Family);
        Ladder[] ladders = [.. new[] { shuntFirst, shuntFirst.Dual() }.Select(ladder => ladder.Denormalised(design.Prototype.Transform, options.SourceOhms))];
        Ladder chosen = ladders.FirstOrDefault(ladder => ladder.First == (options.First ?? ladder.First) && Accepts(ladder, options.LoadOhms))
            ?? throw WrongLoad(ladders, options);
        if (options.LoadOhms is null && !Accepts(chosen, options.SourceOhms))
        {
            notes.Add($"This response has loss at the centre of its passband, so its ladder needs a load of {Quantity.Ohms(chosen.LoadOhms)}.");
        }

        return new Circuit(design, new Netlist(chosen with { LoadOhms = options.LoadOhms ?? chosen.LoadOhms }), [.. notes]);
    }

    /// <summary>The number of parts in the ladder with the load that it needs; null where there is none.</summary>
    public static int? CountParts(FilterDesign filter)
    {
        try
        {
            // Without finite zeros a ladder always exists, and has a part for each pole.
            Characteristic characteristic = filter.Analog.Prototype.Characteristic;
            return characteristic is { TransmissionZeros.IsEmpty: true, Order: <= MaxOrder } ? characteristic.Order * filter.Band.EdgeCount() : Realise(filter, new()).Netlist.Elements.Length;
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }

    private static AnalogDesign ChooseDesign(FilterDesign filter, CircuitOptions options, List<string> notes)
    {
        AnalogDesign design = filter.Analog;
        filter.RequireMask(design);
        Characteristic characteristic = design.Prototype.Characteristic;
        int order = characteristic.Order;
        if (order > MaxOrder)
        {
            throw new CannotMeetException("order", Invariant($"ladders go up to order {MaxOrder}, and this filter has order {order}. Use a steeper family or a looser mask."));
        }

        static bool LacksZeroAtInfinity(Characteristic shape) => 2 * shape.TransmissionZeros.Length == shape.Order;
        bool HasLadder(Characteristic shape) => !LacksZeroAtInfinity(shape) && (options.LoadOhms != options.SourceOhms || !double.IsFinite(shape.Level(0)));
        if (!HasLadder(characteristic) && filter.Sizing is MaskSizing { Order: null } sizing
            && Enumerable.Range(order + 1, Math.Min(MostExtraOrders, filter.Family.HighestOrder - order)).Select(higher => filter.AnalogOrNull(sizing with { Order = higher }))
                .FirstOrDefault(other => other is not null && HasLadder(other.Prototype.Characteristic) && filter.Fit(other)!.IsMet) is { } raised)
        {
            notes.Add(Invariant(
                $"Order {order} meets the mask but has no ladder{(LacksZeroAtInfinity(characteristic) ? "" : " between equal ends")}, so this one has order {raised.Prototype.Characteristic.Order}."));
            return raised;
        }

        string needs = filter.Family is PolynomialFamily ? "needs an order above twice its pairs of zeros" : $"for the {filter.Family.Key} family needs an odd order";
        return LacksZeroAtInfinity(characteristic) ? throw new CannotMeetException("order", Invariant($"a ladder {needs}. Use order {order + 1}.")) : design;
    }

    private static CannotMeetException NegativePart(Family family)
    {
        const string Reason = "every order of its zeros that was tried puts a negative part in this ladder: they lie too close to so flat a passband.";
        return family is PolynomialFamily
            ? new("zeros", $"{Reason} {(family.StopbandRipples ? "Ask for fewer zeros or more attenuation" : "Move them further out")}, or raise the order.")
            : new("attenuation", $"{Reason} Ask for more attenuation, {(family.PassbandRipples ? "more ripple or a lower order." : "a lower order, or the elliptic family.")}");
    }

    private static bool Accepts(Ladder ladder, double? loadOhms) => loadOhms is not { } load || Math.Abs((load / ladder.LoadOhms) - 1) <= LoadTolerance;

    private static CannotMeetException WrongLoad(Ladder[] ladders, CircuitOptions options)
    {
        string needed = Accepts(ladders[0], options.SourceOhms)
            ? Quantity.Ohms(options.SourceOhms)
            : $"{Quantity.Ohms(ladders[0].LoadOhms)} with first = \"shunt\", or {Quantity.Ohms(ladders[1].LoadOhms)} with first = \"series\"";
        string oddOrder = options.LoadOhms == options.SourceOhms ? " Equal ends need psi(0) = 0, which most families have at an odd order." : "";
        return new("load", $"from a source of {Quantity.Ohms(options.SourceOhms)}, this response needs a load of {needed}. Use that, or leave the load out.{oddOrder}");
    }
}
