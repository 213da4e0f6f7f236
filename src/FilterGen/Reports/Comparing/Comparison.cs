using System.Text.Json.Nodes;
using FilterGen.Design.Families;
using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Numerics;
using FilterGen.Reports.Designs;

namespace FilterGen.Reports.Comparing;

/// <summary>Every family on one mask, as a table or as JSON.</summary>
/// <param name="Name">The specification's name.</param>
/// <param name="Mask">What they all meet.</param>
/// <param name="SampleRate">Null for analog designs.</param>
/// <param name="Contenders">In the order of <see cref="Family.All"/>.</param>
internal sealed record Comparison(string Name, Mask Mask, double? SampleRate, ImmutableArray<Contender> Contenders)
{
    public static ImmutableArray<(string Heading, string Meaning)> Columns { get; } =
    [
        ("order", "the least that meets the mask"),
        ("margin dB", "to spare in the passband / in the stopband"),
        ("delay var.", "the greatest group delay in the passband, less the least"),
        ("overshoot", "of the step response, or of a band filter's envelope"),
        ("settling", Invariant($"until that stays within {100 * StepResponse.SettledWithin}% of its final value")),
        ("pole Q", "the highest"),
        ("loss", "of a white signal's energy in the passband"),
        (
            "parts",
            "in the analog design's LC ladder; - where there is none, or it has finite zeros and an order above 31"
        ),
    ];

    public string Headline => $"{Mask.Band.Title()} filters, {DesignText.Domain(SampleRate)}";

    /// <summary>A family's figures under the <see cref="Columns"/>; none if it has no design.</summary>
    public static string[] Cells(Contender contender)
    {
        if (contender.Merits is not { } merits)
        {
            return [];
        }

        return
        [
            Invariant($"{merits.Order}"),
            Invariant($"{Quantity.Rounded(merits.Fit.RippleMarginDb, 2)} / {merits.Fit.AttenuationMarginDb:0.0}"),
            Quantity.WithUnit(merits.DelayVariationSeconds, "s", 3),
            Invariant($"{100 * merits.Step.Overshoot:0.0}%"),
            merits.Step.SettlingSeconds is { } settling ? Quantity.WithUnit(settling, "s", 3) : "too long",
            Quantity.Rounded(merits.HighestQ, 3),
            Quantity.Rounded(100 * merits.EnergyLoss, 2) + "%",
            contender.LadderParts is { } parts ? Invariant($"{parts}") : "-",
        ];
    }

    public IEnumerable<string> Lines() =>
        [
            $"{Name}: {Headline}",
            .. DesignText.Facts(Mask).Select(fact => fact.ToString()),
            "",
            .. TableLines(),
            "",
            .. Contenders
                .Where(contender => contender.Settings is not null)
                .Select(contender => $"{contender.Family.Key}: {contender.Settings}"),
        ];

    public string ToJson() =>
        DesignJson.ToText(
            new JsonObject
            {
                ["name"] = Name,
                ["sample_rate"] = SampleRate,
                ["families"] = new JsonArray([.. Contenders.Select(Describe)]),
            }
        );

    private static JsonObject Describe(Contender contender)
    {
        Merits? merits = contender.Merits;
        return new()
        {
            ["family"] = contender.Family.Key,
            ["settings"] = contender.Settings,
            ["order"] = merits?.Order,
            ["margin_db"] = merits?.Fit.MarginDb,
            ["ripple_db"] = merits?.Fit.RippleDb,
            ["attenuation_db"] = merits?.Fit.AttenuationDb,
            ["group_delay_variation_s"] = merits?.DelayVariationSeconds,
            ["overshoot_percent"] = 100 * merits?.Step.Overshoot,
            ["settling_time_s"] = merits?.Step.SettlingSeconds,
            ["highest_pole_q"] = merits?.HighestQ,
            ["energy_loss_percent"] = 100 * merits?.EnergyLoss,
            ["ladder_parts"] = contender.LadderParts,
            ["refusal"] = contender.Refusal,
        };
    }

    /// <summary>The table, with the names aligned left and the figures right.</summary>
    private IEnumerable<string> TableLines()
    {
        static string[] RowOf(Contender contender) => [contender.Family.Key, .. Cells(contender)];

        string[] headings = ["family", .. Columns.Select(column => column.Heading)];
        string[][] table = [headings, .. Contenders.Select(RowOf)];
        int[] widths = [.. headings.Select((_, i) => table.Max(row => row.ElementAtOrDefault(i)?.Length ?? 0))];
        string Aligned(string[] row) =>
            string.Join("  ", row.Select((cell, i) => i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i])));

        yield return Aligned(headings);
        foreach (Contender contender in Contenders)
        {
            string line = Aligned(RowOf(contender));
            yield return contender.Merits is null ? $"{line}  {contender.Shortfall}" : line;
        }
    }
}
