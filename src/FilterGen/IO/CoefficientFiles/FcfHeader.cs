using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Text;
using FilterGen.Numerics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>What the comments of a MATLAB .fcf file say about its filter and its numbers.</summary>
/// <param name="Fields">The value of each comment of the form "% Name : value", by its name in any case.</param>
/// <param name="Radix">The base of the numbers, if the file states their format.</param>
internal sealed partial record FcfHeader(IReadOnlyDictionary<string, SourceText> Fields, int? Radix)
{
    public const string ConvertRemedy =
        "In MATLAB, convert it to one direct-form filter or to second-order sections, and export that.";

    public const string DecimalRemedy = "Export it again with the format set to Decimal.";

    /// <summary>Only an FIR filter has a single length.</summary>
    public bool IsFir => Fields.ContainsKey("Filter Length");

    public bool CountsSections => Fields.ContainsKey("Number of Sections");

    public static bool IsComment(SourceText line) => line.Text.AsSpan().TrimStart() is ['%', ..];

    /// <summary>Whether the line is a comment that marks its file as .fcf.</summary>
    public static bool IsSignature(SourceText line) => Signature().IsMatch(line.Text);

    /// <summary>Reads the comments among a file's lines, and refuses a filter that cannot be read.</summary>
    public static FcfHeader Read(IEnumerable<SourceText> lines)
    {
        Dictionary<string, SourceText> fields = new(StringComparer.OrdinalIgnoreCase);
        foreach (SourceText line in lines.Where(IsComment))
        {
            string singleSpaced = string.Join(' ', Cells.Split(line.Text, ' '));
            string comment = singleSpaced.TrimStart('%', ' ');
            RefuseUnsupportedFilter(line.With(comment));
            if (comment.Split(':', 2, StringSplitOptions.TrimEntries) is [var name, var value])
            {
                fields.TryAdd(name, line.With(value));
            }
        }

        int? radix = RadixOf(fields.GetValueOrDefault("Coefficient Format"));
        if (radix is 2 or 16)
        {
            RefuseFixedPoint(fields.GetValueOrDefault("Arithmetic"));
        }

        return new FcfHeader(fields, radix);
    }

    /// <summary>Compares the header's counts with what was read, which catches a file that was cut short.</summary>
    public void CheckCounts(CoefficientFile file)
    {
        int numeratorLength = file switch
        {
            TapFile fir => fir.Taps.Length,
            RatioFile iir => iir.Numerator.Length,
            _ => 0,
        };
        int denominatorLength = file is RatioFile ratio ? ratio.Denominator.Length : 0;
        int sectionCount = file is SectionFile sections ? sections.Rows.Length : 0;

        CheckCount("Filter Length", numeratorLength, "tap");
        CheckCount("Numerator Length", numeratorLength, "numerator value");
        CheckCount("Denominator Length", denominatorLength, "denominator value");
        CheckCount("Number of Sections", sectionCount, "section");
    }

    private static int? RadixOf(SourceText? format) =>
        format?.Text.ToLowerInvariant() switch
        {
            null => null,
            "decimal" => 10,
            "hexadecimal" => 16,
            "binary" => 2,
            _ => throw format.Origin.Error(
                $"the coefficient format {format.Quoted} is unknown. Use Decimal, Hexadecimal or Binary."
            ),
        };

    private static void RefuseFixedPoint(SourceText? arithmetic)
    {
        if (arithmetic is not null && arithmetic.Text.StartsWith("fixed", StringComparison.OrdinalIgnoreCase))
        {
            throw arithmetic.Origin.Error(
                "a fixed-point filter cannot be read in hexadecimal or binary. "
                    + $"{DecimalRemedy} That keeps the quantised values."
            );
        }
    }

    private static void RefuseUnsupportedFilter(SourceText comment)
    {
        Match match = UnsupportedFilter().Match(comment.Text);
        if (match.Groups["complex"].Success)
        {
            throw comment.Origin.Error("this filter is complex, and only real filters can be read. Export a real one.");
        }

        if (match.Groups["multirate"].Success)
        {
            throw comment.Origin.Error(
                "this is a multirate filter, and only single-rate filters can be read. "
                    + "Export its prototype as a single-rate FIR filter."
            );
        }

        if (match.Success)
        {
            throw comment.Origin.Error($"this structure cannot be read: {comment.Quoted}. {ConvertRemedy}");
        }
    }

    [GeneratedRegex(
        @"^(?>\s*)%(?>\s*)(Coefficient Format *:|Filter Structure *:|Discrete-Time .{0,30}Filter \()",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Signature();

    /// <summary>A comment that shows a complex or multirate filter, or a structure that cannot be read.</summary>
    [GeneratedRegex(
        @"^(Discrete-Time .{0,30}((?<complex>\(complex\))|(?<multirate>Multirate))"
            + @"|(?<multirate>(Decimation|Interpolation|Rate Change) Factors? ?:)"
            + @"|Number of Stages ?:"
            + @"|Filter Structure ?:.{0,60}"
            + @"((?<multirate>Polyphase|Decimator|Interpolator)|Cascade|Parallel|Lattice|State.Space|Allpass|Farrow))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex UnsupportedFilter();

    private void CheckCount(string field, int found, string noun)
    {
        if (
            Fields.TryGetValue(field, out SourceText? stated)
            && int.TryParse(stated.Text, CultureInfo.InvariantCulture, out int count)
            && count != found
        )
        {
            throw stated.Origin.Error(
                $"the header counts {Quantity.Count(count, noun)}, "
                    + $"but the file holds {Quantity.Count(found, noun)}. "
                    + "Export it again, or correct this line if you edited the values."
            );
        }
    }
}
