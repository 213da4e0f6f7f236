using FilterGen.Emit;
using FilterGen.Export.Rounding;
using FilterGen.FixedPoint.Taps;

namespace FilterGen.Export;

/// <summary>An FIR filter's taps as a Xilinx .coe file.</summary>
internal static class CoeExport
{
    public const int MinBits = 2;
    public const int MaxBits = 48;

    /// <summary>The narrower port of a DSP48 multiplier.</summary>
    public const int DefaultBits = 18;

    public static Exported Write(ExportRequest request)
    {
        var rounding = new TapRounding(request);
        (SignedWord word, RoundedTaps taps) = request.Bits is { } bits
            ? AtWidth(rounding, new(bits))
            : ExactInNarrowestWord(rounding) ?? WideEnough(rounding);
        string remedy =
            word.Bits < MaxBits
                ? "Raise --bits, or leave it out to get the width that the response needs."
                : request.Filter.MoreMargin(request.Design).Remedy;
        ImmutableArray<Finding> findings =
        [
            Finding.OfResponse(request.Filter, taps.Response, remedy),
            .. rounding.Findings(taps),
            .. MovedPoint(word, taps),
        ];
        var view = new
        {
            Banner = request.BannerFor(taps.Linear),
            taps.Linear.Convention,
            Findings = findings.SelectMany(finding => finding.Lines).ToArray(),
            taps.FractionBits,
            Width = word.Bits,
            Codes = taps.Codes.Select(code => Invariant($"{code}")).ToArray(),
        };
        return new(Templates.Render("export/coe.sbn", view), findings);
    }

    /// <summary>
    /// The binary point leaves the sign bit only where that keeps exact taps, or the response needs it.
    /// </summary>
    private static (SignedWord, RoundedTaps) AtWidth(TapRounding rounding, SignedWord word)
    {
        if (rounding.Exact() is { } exact && exact.FractionBits >= word.Bits && HoldsAll(word, exact))
        {
            return (word, exact);
        }

        RoundedTaps standard = rounding.AfterSign(word);
        RoundedTaps finer = standard.Response.Holds ? standard : rounding.Filling(word);
        bool isFinerBetter =
            finer.Response.MarginDb > standard.Response.MarginDb || standard.Codes.All(code => code == 0);
        return (word, isFinerBetter ? finer : standard);
    }

    /// <summary>Null unless the design's taps are short whole numbers already.</summary>
    private static (SignedWord, RoundedTaps)? ExactInNarrowestWord(TapRounding rounding)
    {
        if (rounding.Exact() is not { } exact)
        {
            return null;
        }

        int minBits = Math.Clamp(exact.FractionBits + 1, MinBits, MaxBits);
        return (Words(minBits).First(word => HoldsAll(word, exact)), exact);
    }

    private static bool HoldsAll(SignedWord word, RoundedTaps taps) => taps.Codes.All(code => word.Holds(code));

    /// <summary>The narrowest word from the default width up in which the taps keep the response.</summary>
    private static (SignedWord, RoundedTaps) WideEnough(TapRounding rounding)
    {
        foreach (SignedWord word in Words(DefaultBits).SkipLast(1).Where(rounding.Fits))
        {
            if (rounding.AfterSign(word) is { Response.Holds: true } taps)
            {
                return (word, taps);
            }
        }

        return AtWidth(rounding, new(MaxBits));
    }

    private static IEnumerable<SignedWord> Words(int minBits) =>
        Enumerable.Range(minBits, MaxBits - minBits + 1).Select(bits => new SignedWord(bits));

    private static IEnumerable<Finding> MovedPoint(SignedWord word, RoundedTaps taps)
    {
        if (taps.FractionBits != word.Bits - 1)
        {
            string format = Invariant($"these {word.Bits}-bit taps have {taps.FractionBits} fraction bits");
            yield return new(
                "the binary point is not just after the sign bit, and only a comment says so. "
                    + $"Tell other tools that {format}.",
                IsWarning: true
            );
        }
    }
}
