using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Text;
using FilterGen.Numerics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>What the comments of a MATLAB .fcf file say about its filter and its numbers.</summary>
internal sealed partial class FcfHeader
{
    public const string ConvertRemedy =
        "In MATLAB, convert it to one direct-form filter or to second-order sections, and export that.";

    private const string DecimalRemedy = "Export it again with the format set to Decimal.";

    private readonly Dictionary<string, SourceText> _facts = new(StringComparer.OrdinalIgnoreCase);
    private readonly int? _radix;

    public FcfHeader(IEnumerable<SourceText> lines)
    {
        foreach (SourceText line in lines.Where(IsComment))
        {
            string comment = string.Join(' ', Cells.Split(line.Text, ' ')).TrimStart('%', ' ');
            RefuseOtherFilters(line.With(comment));
            if (comment.Split(':', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                _facts.TryAdd(key, line.With(value));
            }
        }

        SourceText? format = _facts.GetValueOrDefault("Coefficient Format");
        _radix = format?.Text.ToLowerInvariant() switch
        {
            null => null,
            "decimal" => 10,
            "hexadecimal" => 16,
            "binary" => 2,
            _ => throw format.Origin.Error(
                $"the coefficient format {format.Quoted} is unknown. Use Decimal, Hexadecimal or Binary."
            ),
        };
        if (
            _radix is 2 or 16
            && _facts.GetValueOrDefault("Arithmetic") is { } arithmetic
            && arithmetic.Text.StartsWith("fixed", StringComparison.OrdinalIgnoreCase)
        )
        {
            throw arithmetic.Origin.Error(
                "a fixed-point filter cannot be read in hexadecimal or binary. "
                    + $"{DecimalRemedy} That keeps the quantised values."
            );
        }
    }

    public bool StatesFormat => _radix is not null;

    /// <summary>Only an FIR filter has a single length.</summary>
    public bool IsFir => _facts.ContainsKey("Filter Length");

    public bool CountsSections => _facts.ContainsKey("Number of Sections");

    public static bool IsComment(SourceText line) => line.Text.AsSpan().TrimStart() is ['%', ..];

    public static bool IsPartOfOne(SourceText line) => Signature().IsMatch(line.Text);

    public double Parse(SourceText word)
    {
        if (_radix is null or 10)
        {
            return CoefficientNumber.Parse(word);
        }

        (NumberStyles style, int bitsInDigit) =
            _radix == 16 ? (NumberStyles.AllowHexSpecifier, 4) : (NumberStyles.AllowBinarySpecifier, 1);
        int bits = word.Text.Length * bitsInDigit;
        if (
            bits is not (32 or 64)
            || !ulong.TryParse(word.Text, style, CultureInfo.InvariantCulture, out ulong pattern)
        )
        {
            throw word.Origin.Error(
                Invariant($"{word.Quoted} is not a real floating-point number of {64 / bitsInDigit} or ")
                    + Invariant($"{32 / bitsInDigit} digits in base {_radix}. {DecimalRemedy}")
            );
        }

        double value =
            bits == 64 ? BitConverter.UInt64BitsToDouble(pattern) : BitConverter.UInt32BitsToSingle((uint)pattern);
        return double.IsFinite(value)
            ? value
            : throw word.Origin.Error($"{word.Quoted} is not a finite number. Recover the design and export it again.");
    }

    /// <summary>Catches a file that was cut short.</summary>
    public void CheckCounts(CoefficientFile file)
    {
        (int numerator, int denominator, int sections) = file switch
        {
            TapFile fir => (fir.Taps.Length, 0, 0),
            RatioFile ratio => (ratio.Numerator.Length, ratio.Denominator.Length, 0),
            _ => (0, 0, ((SectionFile)file).Rows.Length),
        };
        Check("Filter Length", numerator, "tap");
        Check("Numerator Length", numerator, "numerator value");
        Check("Denominator Length", denominator, "denominator value");
        Check("Number of Sections", sections, "section");
    }

    private static void RefuseOtherFilters(SourceText comment)
    {
        Match match = OtherFilter().Match(comment.Text);
        if (match.Success)
        {
            throw comment.Origin.Error(
                match.Groups["complex"].Success
                    ? "this filter is complex, and only real filters can be read. Export a real one."
                : match.Groups["multirate"].Success
                    ? "this is a multirate filter, and only single-rate filters can be read. "
                        + "Export its prototype as a single-rate FIR filter."
                : $"this structure cannot be read: {comment.Quoted}. {ConvertRemedy}"
            );
        }
    }

    [GeneratedRegex(
        @"^(?>\s*)%(?>\s*)(Coefficient Format *:|Filter Structure *:|Discrete-Time .{0,30}Filter \()",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Signature();

    [GeneratedRegex(
        @"^(Discrete-Time .{0,30}((?<complex>\(complex\))|(?<multirate>Multirate))|(?<multirate>(Decimation|Interpolation|Rate Change) Factors? ?:)|Number of Stages ?:"
            + @"|Filter Structure ?:.{0,60}((?<multirate>Polyphase|Decimator|Interpolator)|Cascade|Parallel|Lattice|State.Space|Allpass|Farrow))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OtherFilter();

    private void Check(string key, int found, string noun)
    {
        if (
            _facts.GetValueOrDefault(key) is { } stated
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
