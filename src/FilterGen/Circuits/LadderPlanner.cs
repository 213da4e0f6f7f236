using FilterGen.Design.Families;
using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>A ladder of exact, lossless parts.</summary>
/// <param name="Design">The design that it follows, which may be a modified one or of a higher order.</param>
/// <param name="Ladder">Its parts.</param>
/// <param name="OffsetDb">The flat gain that its ends add to the design.</param>
/// <param name="Notes">Choices made for the user that they should know of.</param>
internal sealed record LadderPlan(AnalogDesign Design, Ladder Ladder, double OffsetDb, ImmutableArray<string> Notes);

/// <summary>
/// Chooses the design for a ladder: the filter's own, its modified even-order form, or, from a mask, a higher order.
/// </summary>
internal sealed class LadderPlanner(PrototypeFilter filter, CircuitOptions options, Effort effort)
{
    public const int MaxOrder = 100;

    // One more is enough for most masks. Some families are less steep at an odd order, and some need much attenuation
    // for positive parts.
    private const int MaxExtraOrders = 8;

    // Above this, a further order adds about as much to the attenuation that positive parts need as to that which it
    // gives.
    private const int HighestOrderForPositiveParts = 21;

    /// <summary>Why the filter's own order has no ladder, once that has been found.</summary>
    public Obstacle? Obstacle { get; private set; }

    /// <summary>A plan for each order that has one, lowest first.</summary>
    public IEnumerable<LadderPlan> Plans()
    {
        AnalogDesign own = filter.DesignAnalog();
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
            if ((order == least ? own : PrototypeFilter.AnalogOrNull(filter.Family, sizing)) is not { } design)
            {
                continue;
            }

            (LadderPlan? plan, Obstacle? obstacle) =
                options.Topology == Topology.Coupled ? Coupled(design) : Plain(design, sizing);
            Obstacle = order == least ? obstacle : Obstacle;
            if (plan is not null)
            {
                string why = Obstacle?.Reason ?? "its circuit does not";
                yield return order == least
                    ? plan
                    : plan with
                    {
                        Notes =
                        [
                            Invariant($"Order {least} meets the mask, but {why}. This ladder has order {order}."),
                            .. plan.Notes,
                        ],
                    };
            }
            else if (obstacle is { IsNegativePart: true } && order >= HighestOrderForPositiveParts)
            {
                yield break;
            }
        }
    }

    private (LadderPlan?, Obstacle?) Plain(AnalogDesign design, Sizing sizing)
    {
        Characteristic plain = design.Prototype.Characteristic;
        bool toInfinity = 2 * plain.TransmissionZeros.Length == plain.Order;
        if (toInfinity && (plain is not FactoredCharacteristic || !filter.Family.NamedZeros.IsEmpty))
        {
            return (null, new("order", "it has no transmission zero at infinity, which a ladder needs", null));
        }

        AnalogDesign? chosen = toInfinity
            ? PrototypeFilter.AnalogOrNull(new EvenOrderForm(filter.Family, ToOrigin: false, toInfinity), sizing)
            : design;
        Terminator? ends = chosen is null ? null : new Terminator(chosen, options);
        bool toOrigin = ends is { IsPassive: false } && EvenOrderForm.HasZeroForOrigin(plain);
        if (toOrigin)
        {
            chosen = PrototypeFilter.AnalogOrNull(new EvenOrderForm(filter.Family, toOrigin, toInfinity), sizing);
            ends = chosen is null ? null : new Terminator(chosen, options);
        }

        if (chosen is null || ends is null || filter.Fit(chosen) is { IsMet: false })
        {
            string purpose = toOrigin ? "these ends need" : "a ladder needs";
            return (null, new("order", $"the modified even-order response that {purpose} is not steep enough", null));
        }

        (Ladder? ladder, Obstacle? obstacle) = ends.Synthesise(effort);
        string?[] moves =
        [
            toOrigin ? "its lowest reflection zero to the centre of the passband, to suit these ends" : null,
            toInfinity ? "its highest transmission zero to infinity, which a ladder needs" : null,
        ];
        string?[] notes =
        [
            toOrigin || toInfinity
                ? "This ladder has the modified even-order response, "
                    + $"which moves {string.Join(", and ", moves.OfType<string>())}. "
                    + "The ripple is kept, and the transition band is a little wider."
                : null,
            ladder is not null && options is { LoadOhms: null, SourceOhms: > 0 } && ends.NaturalRatio < 1 - 1e-9
                ? "This response has loss at the centre of its passband, "
                    + $"so its ladder needs a load of {Quantity.Ohms(ladder.LoadOhms)}."
                : null,
            Math.Abs(ends.OffsetDb) > 1e-4
                ? $"These ends add a flat {(ends.OffsetDb < 0 ? "loss" : "gain")} of "
                    + $"{Quantity.Decibels(Math.Abs(ends.OffsetDb))} to the design. "
                    + "The checks and the plots leave it out."
                : null,
        ];
        return (
            ladder is null ? null : new LadderPlan(chosen, ladder, ends.OffsetDb, [.. notes.OfType<string>()]),
            obstacle
        );
    }

    private (LadderPlan?, Obstacle?) Coupled(AnalogDesign design)
    {
        // The prototype's values only set the couplings, so their sizes do not matter.
        FactoredCharacteristic characteristic = design.Prototype.Characteristic.Factored();
        var synthesis = new LadderSynthesis(characteristic, FarEnd.Lower, ladder => ladder, design.ScaleHz);
        Ladder prototype = synthesis.Find(effort == Effort.Best ? Effort.LeastSpread : effort)!;
        (Ladder? ladder, Obstacle? obstacle) = CoupledResonators.From(prototype, design.Prototype.Transform, options);
        return (ladder is null ? null : new LadderPlan(design, ladder, 0, []), obstacle);
    }
}
