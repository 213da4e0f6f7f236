using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>One way to build a step.</summary>
/// <param name="Design">The design that it follows.</param>
/// <param name="Rounded">Its whole coefficients.</param>
internal sealed record StepChoice(RateStep Design, RoundedStep Rounded);

/// <summary>
/// Rounds one step in each of the few ways that may be cheapest on a target. All keep the step's own limits. Which is
/// cheapest depends on the whole chain, so the caller prices them.
/// </summary>
/// <param name="limits">With the fidelity and the tolerance that one step must keep.</param>
/// <param name="costs">The target's costs at one rate, which say what kind of target it is.</param>
internal sealed class StepRounder(FixedPointLimits limits, CostModel costs)
{
    // Hardware tries so many designs, since each further tap costs it something.
    private const int HardwareDesigns = 3;

    private const int ShortFractionBits = ChainAssembler.ShortBits - 1;

    private static readonly ImmutableArray<int> AllpassBits = [8, 10, 12, 13, 14, 15, 16, 18, 20, 24, 31];

    /// <param name="designs">Of taps, the shortest first. Each is made only if it is needed.</param>
    /// <param name="gain">A factor that the taps must add to the design's.</param>
    public IEnumerable<StepChoice> RoundTaps(IEnumerable<RateStep> designs, double gain)
    {
        IEnumerable<StepQuantiser> quantisers = designs.Select(design => new StepQuantiser(design, gain, limits));
        return costs.WordBits is null ? ForHardware(quantisers) : ForProcessor(quantisers);
    }

    /// <summary>The shortest coefficients that will do, and those that fill a half word.</summary>
    /// <param name="designs">Of all-pass pairs, the shortest first.</param>
    public IEnumerable<StepChoice> RoundAllpass(IEnumerable<RateStep> designs)
    {
        foreach (RateStep step in designs)
        {
            var pair = (HalfBandAllpass)step.Design.Coefficients;
            bool KeepsLimits(int bits)
            {
                DigitalFilter built = new AllpassStep(step.Rate, pair, bits).Linear.Filter.Scaled(pair.Gain);
                return ResponseGuarantee.Measure(step.Filter.Request, step.Design, built, limits.ToleranceDb).Holds
                    && limits.Fidelity.IsMetBy(Fidelity.Measure(step.Design, built));
            }

            int[] passing = [.. AllpassBits.Where(KeepsLimits)];
            foreach (
                int bits in passing.Where((bits, i) => i == 0 || bits is ShortFractionBits or ShortFractionBits + 1)
            )
            {
                yield return new(step, new AllpassStep(step.Rate, pair, bits));
            }

            if (passing.Any(bits => bits <= ShortFractionBits))
            {
                yield break;
            }
        }
    }

    /// <summary>
    /// For each kind of 16-bit taps, the shortest design that they will do for; and long taps for the first.
    /// </summary>
    private static IEnumerable<StepChoice> ForProcessor(IEnumerable<StepQuantiser> designs)
    {
        // Once taps of some precision have been found, only coarser ones are worth a longer design.
        int foundBits = int.MaxValue;
        foreach (StepQuantiser design in designs)
        {
            if (design.Exact() is { } exact)
            {
                yield return exact;
                yield break;
            }

            int[] shortBits = [.. design.ListShortFractionBits().Where(bits => bits < foundBits)];
            StepChoice? choice = shortBits.Select(design.RoundTo).FirstOrDefault(found => found is not null);
            choice ??= foundBits == int.MaxValue ? design.ShortestByRounding() : null;
            if (choice is not null)
            {
                yield return choice;
                foundBits = ((TapStep)choice.Rounded).FractionBits;
            }

            if (foundBits < int.MaxValue && !shortBits.Any(bits => bits < foundBits && design.MayBeMended(bits)))
            {
                yield break;
            }
        }
    }

    private IEnumerable<StepChoice> ForHardware(IEnumerable<StepQuantiser> designs)
    {
        int tried = 0;
        foreach (StepQuantiser design in designs)
        {
            if (design.Exact() is { } exact)
            {
                yield return exact;
                yield break;
            }

            StepChoice[] choices = [.. design.RoundForHardware(costs)];
            foreach (StepChoice choice in choices)
            {
                yield return choice;
            }

            tried += choices.Length > 0 ? 1 : 0;
            if (tried == HardwareDesigns)
            {
                yield break;
            }
        }
    }
}
