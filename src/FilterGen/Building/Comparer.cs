using FilterGen.Circuits.Ladders;
using FilterGen.Design.Families;
using FilterGen.Design.Figures;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Reports;
using FilterGen.Specs;

namespace FilterGen.Building;

/// <summary>Designs every family for a specification's mask.</summary>
internal static class Comparer
{
    /// <param name="specification">
    /// One with a mask. Its own family keeps its settings; the others take their usual ones.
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
        var rows = new Contender[families.Length];
        CannotMeetException? badKey = null;
        Parallel.For(0, families.Length, i =>
        {
            try
            {
                rows[i] = Design(
                    new PrototypeFilter(
                        families[i],
                        mask.Band,
                        new MaskSizing(mask, families[i].OnlyOrder),
                        sampleRate,
                        GainDb: 0
                    ),
                    mask
                );
            }
            catch (CannotMeetException refusal)
            {
                rows[i] = new Contender(families[i], null, null, refusal.Message);
                if (refusal.IsOutOfRange && families[i].Key == own.Key)
                {
                    badKey = refusal;
                }
            }
        });
        return specification.WithSourceLocation(() =>
            badKey is null ? new Comparison(specification.Name, mask, sampleRate, [.. rows]) : throw badKey
        );
    }

    private static Contender Design(PrototypeFilter filter, Mask mask)
    {
        IPrototypeDesign design = filter.Design();
        filter.RequireMask(design);
        return new(
            filter.Family,
            new Merits(design, mask, filter.Fit(design)!),
            LadderSearch.CountParts(filter, design),
            null
        );
    }
}
