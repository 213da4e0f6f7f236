using FilterGen.Design.Families;
using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Circuits.Ladders;

/// <summary>
/// Chooses the design for a ladder: the filter's own, its modified even-order form, or, from a mask, a higher order.
/// </summary>
/// <param name="filter">What the specification asks for.</param>
/// <param name="own">That filter's analog design.</param>
/// <param name="options">What the target asks for.</param>
/// <param name="effort">How hard to look for each ladder.</param>
internal sealed class LadderPlanner(PrototypeFilter filter, AnalogDesign own, CircuitOptions options, Effort effort)
{
    public const int MaxOrder = 100;

    // One more is enough for most masks. Some families are less steep at an odd order, and some need much attenuation
    // for positive parts.
    private const int MaxExtraOrders = 8;

    // Above this, a further order adds about as much to the attenuation that positive parts need as to that which it
    // gives.
    private const int HighestOrderForPositiveParts = 21;

    // Less than these is rounding, and gets no note.
    private const double MinMismatch = 1e-9;
    private const double MinOffsetDb = 1e-4;

    /// <summary>Why the filter's own order has no ladder, once that has been found.</summary>
    public Obstacle? Obstacle { get; private set; }

    /// <summary>A plan for each order that has one, lowest first.</summary>
    public IEnumerable<LadderPlan> Plans()
    {
        filter.RequireMask(own);
        int least = own.Prototype.Characteristic.Order;
        if (least > MaxOrder)
        {
            throw new CannotMeetException(
                "order",
                Invariant($"ladders go up to order {MaxOrder}, and this filter has order {least}"),
                "Use a steeper family or a looser mask."
            );
        }

        int highest = filter.Sizing is MaskSizing { Order: null }
            ? Math.Min(least + MaxExtraOrders, Math.Min(filter.Family.HighestOrder, MaxOrder))
            : least;
        for (int order = least; order <= highest; order++)
        {
            Sizing sizing = filter.Sizing.WithOrder(order);
            AnalogDesign? design = order == least ? own : PrototypeFilter.AnalogOrNull(filter.Family, sizing);
            if (design is null)
            {
                continue;
            }

            (LadderPlan? plan, Obstacle? obstacle) =
                options.Topology == Topology.Coupled ? Coupled(design) : Plain(design, sizing);
            if (order == least)
            {
                Obstacle = obstacle;
            }

            if (plan is not null)
            {
                yield return order == least ? plan : WithNoteOnOrder(plan, least, order);
            }
            else if (obstacle is { IsNegativePart: true } && order >= HighestOrderForPositiveParts)
            {
                yield break;
            }
        }
    }

    private static string NoteOnEvenOrderForm(bool toOrigin, bool toInfinity)
    {
        List<string> moves = [];
        if (toOrigin)
        {
            moves.Add("its lowest reflection zero to the centre of the passband, to suit these ends");
        }

        if (toInfinity)
        {
            moves.Add("its highest transmission zero to infinity, which a ladder needs");
        }

        return $"This ladder has the modified even-order response, which moves {string.Join(", and ", moves)}. "
            + "The ripple is kept, and the transition band is a little wider.";
    }

    private LadderPlan WithNoteOnOrder(LadderPlan plan, int least, int order)
    {
        string why = Obstacle?.Reason ?? "its circuit does not";
        string note = Invariant($"Order {least} meets the mask, but {why}. This ladder has order {order}.");
        return plan with { Notes = [note, .. plan.Notes] };
    }

    /// <summary>
    /// An even order may need a transmission zero moved to infinity, and its ends may need a reflection zero moved to
    /// the origin.
    /// </summary>
    private (LadderPlan?, Obstacle?) Plain(AnalogDesign design, Sizing sizing)
    {
        Characteristic plain = design.Prototype.Characteristic;
        bool toInfinity = 2 * plain.TransmissionZeros.Length == plain.Order;
        if (toInfinity && (plain is not FactoredCharacteristic || !filter.Family.NamedZeros.IsEmpty))
        {
            return (null, new("order", "it has no transmission zero at infinity, which a ladder needs", null));
        }

        Terminator? Modified(bool movesToOrigin)
        {
            var form = new EvenOrderForm(filter.Family, movesToOrigin, toInfinity);
            return PrototypeFilter.AnalogOrNull(form, sizing) is { } modified
                ? Terminator.Match(modified, options)
                : null;
        }

        Terminator? ends = toInfinity ? Modified(movesToOrigin: false) : Terminator.Match(design, options);
        bool toOrigin = ends is { IsPassive: false } && EvenOrderForm.HasZeroForOrigin(plain);
        if (toOrigin)
        {
            ends = Modified(movesToOrigin: true);
        }

        if (ends is null || filter.Fit(ends.Design) is { IsMet: false })
        {
            string purpose = toOrigin ? "these ends need" : "a ladder needs";
            return (null, new("order", $"the modified even-order response that {purpose} is not steep enough", null));
        }

        (Ladder? ladder, Obstacle? obstacle) = ends.Synthesise(effort);
        if (ladder is null)
        {
            return (null, obstacle);
        }

        string[] formNotes = toOrigin || toInfinity ? [NoteOnEvenOrderForm(toOrigin, toInfinity)] : [];
        return (new LadderPlan(ends.Design, ladder, ends.OffsetDb, [.. formNotes, .. NotesOnEnds(ends, ladder)]), null);
    }

    private IEnumerable<string> NotesOnEnds(Terminator ends, Ladder ladder)
    {
        if (options is { LoadOhms: null, SourceOhms: > 0 } && ends.NaturalRatio < 1 - MinMismatch)
        {
            yield return "This response has loss at the centre of its passband, "
                + $"so its ladder needs a load of {Quantity.Ohms(ladder.LoadOhms)}.";
        }

        if (Math.Abs(ends.OffsetDb) > MinOffsetDb)
        {
            string kind = ends.OffsetDb < 0 ? "loss" : "gain";
            yield return $"These ends add a flat {kind} of {Quantity.Decibels(Math.Abs(ends.OffsetDb))} to the design. "
                + "The checks and the plots leave it out.";
        }
    }

    private (LadderPlan?, Obstacle?) Coupled(AnalogDesign design)
    {
        // The prototype's values only set the couplings, so their sizes do not matter.
        FactoredCharacteristic characteristic = design.Prototype.Characteristic.Factored();
        var synthesis = new LadderSynthesis(characteristic, FarEnd.Lower, ladder => ladder, design.ScaleHz);

        // An all-pole prototype always has a ladder.
        Ladder prototype = synthesis.Find(effort == Effort.Best ? Effort.LeastSpread : effort)!;
        (Ladder? ladder, Obstacle? obstacle) = CoupledResonators.From(prototype, design.Prototype.Transform, options);
        return (ladder is null ? null : new LadderPlan(design, ladder, 0, []), obstacle);
    }
}
