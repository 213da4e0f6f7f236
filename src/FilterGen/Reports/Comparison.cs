using System.Text.Json.Nodes;
using FilterGen.Design.Families;
using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Numerics;

namespace FilterGen.Reports;

/// <summary>One family on the mask: either its merits, or why it has no design.</summary>
internal sealed record Contender(Family Family, Merits? Merits, int? LadderParts, string? Refusal)
{
    /// <summary>The settings that were chosen for it, where its name does not fix them.</summary>
    public string? Settings =>
        Merits is null ? null
        : string.Join("; ", new[] { Family.IsPreset ? null : Family.Settings(Merits.Order), Zeros }.OfType<string>())
            is { Length: > 0 } text
            ? text
        : null;

    /// <summary>In place of its figures, where it has none.</summary>
    public string Shortfall =>
        Family is { SteepensWithOrder: true, OnlyOrder: null }
            ? Invariant($"no order up to {Family.HighestOrder} meets the mask")
            : "cannot meet the mask";

    private string? Zeros =>
        Family is PolynomialFamily { Zeros.Count: > 0 and var pairs }
            ? $"{Quantity.Count(pairs, "pair")} of zeros"
            : null;
}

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

    public static string[] Cells(Contender contender) =>
        contender.Merits is not { } merits
            ? []
            :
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

    public IEnumerable<string> Lines()
    {
        string[][] table =
        [
            ["family", .. Columns.Select(column => column.Heading)],
            .. Contenders.Select(contender => (string[])[contender.Family.Key, .. Cells(contender)]),
        ];
        int[] widths = [.. table[0].Select((_, i) => table.Max(row => row.ElementAtOrDefault(i)?.Length ?? 0))];
        return
        [
            $"{Name}: {Headline}",
            .. DesignText.Facts(Mask).Select(fact => fact.ToString()),
            "",
            .. table.Select(
                (row, line) =>
                    string.Join(
                        "  ",
                        row.Select((cell, i) => i == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[i]))
                    ) + (row.Length == 1 ? "  " + Contenders[line - 1].Shortfall : "")
            ),
            "",
            .. Contenders
                .Where(contender => contender.Settings is not null)
                .Select(contender => $"{contender.Family.Key}: {contender.Settings}"),
        ];
    }

    public string ToJson() =>
        DesignJson.ToText(
            new JsonObject
            {
                ["name"] = Name,
                ["sample_rate"] = SampleRate,
                ["families"] = new JsonArray([
                    .. Contenders.Select(contender => new JsonObject
                    {
                        ["family"] = contender.Family.Key,
                        ["settings"] = contender.Settings,
                        ["order"] = contender.Merits?.Order,
                        ["margin_db"] = contender.Merits?.Fit.MarginDb,
                        ["ripple_db"] = contender.Merits?.Fit.RippleDb,
                        ["attenuation_db"] = contender.Merits?.Fit.AttenuationDb,
                        ["group_delay_variation_s"] = contender.Merits?.DelayVariationSeconds,
                        ["overshoot_percent"] = 100 * contender.Merits?.Step.Overshoot,
                        ["settling_time_s"] = contender.Merits?.Step.SettlingSeconds,
                        ["highest_pole_q"] = contender.Merits?.HighestQ,
                        ["energy_loss_percent"] = 100 * contender.Merits?.EnergyLoss,
                        ["ladder_parts"] = contender.LadderParts,
                        ["refusal"] = contender.Refusal,
                    }),
                ]),
            }
        );
}
