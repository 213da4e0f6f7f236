using FilterGen.Circuits.Ladders;
using FilterGen.Design.Families;
using FilterGen.Design.Figures;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Reports.Comparing;
using FilterGen.Specs;

namespace FilterGen.Building;

/// <summary>Designs every family for a specification's mask.</summary>
internal static class Comparer
{
    /// <param name="specification">
    /// One with a mask. Its own family keeps its settings; the others take their defaults.
    /// </param>
    /// <param name="analog">Whether to compare the analog designs even where there is a sample rate.</param>
    public static Comparison Compare(Specification specification, bool analog)
    {
        FilterRequest filter = specification.Filter;
        Mask mask = filter.Mask ?? throw new ArgumentException("The filter has no mask.", nameof(specification));
        double? sampleRate = analog ? null : filter.SampleRate;
        Family own = (filter as PrototypeFilter)?.Family ?? Family.All[0];
        Family[] families =
        [
            .. Family
                .All.Select(family => family.Key == own.Key ? own : family)
                .Append(own)
                .DistinctBy(family => family.Key),
        ];

        var outcomes = new (Contender Row, CannotMeetException? Refusal)[families.Length];
        Parallel.For(0, families.Length, i => outcomes[i] = TryDesign(families[i], mask, sampleRate));

        // A key of the specification's own family that is out of range is bad input, not a family that lost.
        CannotMeetException? ownRefusal = outcomes[Array.FindIndex(families, family => family.Key == own.Key)].Refusal;
        if (ownRefusal is { IsOutOfRange: true })
        {
            return specification.WithSourceLocation<Comparison>(() => throw ownRefusal);
        }

        return new Comparison(specification.Name, mask, sampleRate, [.. outcomes.Select(outcome => outcome.Row)]);
    }

    private static (Contender, CannotMeetException?) TryDesign(Family family, Mask mask, double? sampleRate)
    {
        try
        {
            var sizing = new MaskSizing(mask, family.OnlyOrder);
            return (Design(new PrototypeFilter(family, mask.Band, sizing, sampleRate, GainDb: 0), mask), null);
        }
        catch (CannotMeetException refusal)
        {
            return (new Contender(family, null, null, refusal.Message), refusal);
        }
    }

    private static Contender Design(PrototypeFilter filter, Mask mask)
    {
        IPrototypeDesign design = filter.Design();
        filter.RequireMask(design);
        return new(
            filter.Family,
            Merits.Measure(design, mask, filter.Fit(design)!),
            LadderSearch.CountParts(filter, design),
            null
        );
    }
}
