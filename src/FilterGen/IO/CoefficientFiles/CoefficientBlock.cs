using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.Numerics;

namespace FilterGen.IO.CoefficientFiles;

internal enum BlockKind
{
    Unlabelled,
    Numerator,
    Denominator,
    Sections,
    Scales,
}

/// <summary>A row of numbers, in which NaN marks an empty cell.</summary>
internal sealed record NumberRow(Origin Origin, ImmutableArray<double> Values)
{
    public int Width => Values.Length;

    public NumberRow WithoutFirst(int count) => new(Origin, Values[count..]);

    public ImmutableArray<double> Filled() =>
        Values.IndexOf(double.NaN) is >= 0 and var column ? throw EmptyCell(column) : Values;

    public InvalidInputException EmptyCell(int column) =>
        Origin.Error(Invariant($"value {column + 1} of this row is empty. Fill it in, with 0 if that is meant."));
}

/// <summary>Rows that make one part of a filter.</summary>
internal sealed partial record CoefficientBlock(BlockKind Kind, Origin Origin, List<NumberRow> Rows)
{
    public const int SectionWidth = 6;

    /// <summary>The part that a label such as "SOS Matrix" or "b" names.</summary>
    public static BlockKind KindOf(string label) =>
        Spacing().Replace(label, "").ToLowerInvariant() switch
        {
            "b" or "num" or "numerator" or "h" or "taps" => BlockKind.Numerator,
            "a" or "den" or "denominator" => BlockKind.Denominator,
            "sos" or "sosmatrix" => BlockKind.Sections,
            "g" or "k" or "gain" or "gains" or "scale" or "scales" or "scalevalue" or "scalevalues" => BlockKind.Scales,
            _ => BlockKind.Unlabelled,
        };

    /// <summary>The one filter that the blocks make between them.</summary>
    public static CoefficientFile Assemble(IReadOnlyList<CoefficientBlock> blocks, ImmutableArray<string> warnings)
    {
        Dictionary<BlockKind, CoefficientBlock> parts = [];
        foreach (CoefficientBlock block in blocks)
        {
            if (block.Rows.Count == 0)
            {
                throw block.Origin.Error("no values follow this label. Add them, or remove it.");
            }

            if (!parts.TryAdd(block.Kind, block))
            {
                throw block.Origin.Error(
                    "a second set of coefficients starts here, "
                        + Invariant($"after the one on line {parts[block.Kind].Origin.Line}. ")
                        + "Save one filter to a file, and a cascade as second-order sections."
                );
            }
        }

        Origin start = blocks[0].Rows[0].Origin;
        return (
            parts.GetValueOrDefault(BlockKind.Numerator),
            parts.GetValueOrDefault(BlockKind.Denominator),
            parts.GetValueOrDefault(BlockKind.Sections),
            parts.GetValueOrDefault(BlockKind.Scales)
        ) switch
        {
            ({ } numerator, null, null, null) => new TapFile(start, warnings, numerator.Vector()),
            ({ } numerator, { } denominator, null, null) => new RatioFile(
                start,
                warnings,
                numerator.Vector(),
                denominator.Vector()
            ),
            (null, null, { } sections, var scales) => new SectionFile(
                start,
                warnings,
                [.. sections.Rows.Select(Section)],
                scales?.ScalesFor(sections.Rows.Count) ?? []
            ),
            (_, _, null, { } scales) => throw scales.Origin.Error(
                "a gain or scale value is read only with second-order sections. "
                    + "Multiply it into the numerator and remove it."
            ),
            (null, { } denominator, null, _) => throw denominator.Origin.Error(
                "this is a denominator with no numerator. Add the numerator, labelled b."
            ),
            _ => throw blocks[^1]
                .Origin.Error(
                    "the file holds both second-order sections and a numerator or denominator. Keep one form."
                ),
        };
    }

    private static (Origin, ImmutableArray<double>) Section(NumberRow row) =>
        row.Width == SectionWidth
            ? (row.Origin, row.Filled())
            : throw row.Origin.Error(
                $"this row has {Quantity.Count(row.Width, "value")}, and a section has six. "
                    + "Give b0, b1, b2, a0, a1 and a2, and put any gain under the label \"Scale Values:\"."
            );

    [GeneratedRegex(@"[\s_]")]
    private static partial Regex Spacing();

    private ImmutableArray<double> Vector() =>
        Rows.Count > 1 && Rows.Find(row => row.Width > 1) is { } wide
            ? throw wide.Origin.Error(
                $"this row has {Quantity.Count(wide.Width, "value")}, where a single list is expected. "
                    + "Give one value a line, or all in one row."
            )
            : [.. Rows.SelectMany(row => row.Filled())];

    private ImmutableArray<double> ScalesFor(int sections) =>
        Vector() is var scales && scales.Length <= sections + 1
            ? scales
            : throw Origin.Error(
                $"there are {Quantity.Count(scales.Length, "scale value")} for "
                    + $"{Quantity.Count(sections, "section")}. Give at most one for each section and one "
                    + "for the output."
            );
}
