using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Families;
using FilterGen.Design.Imported;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Design.Taps;
using FilterGen.Diagnostics;
using FilterGen.IO.CoefficientFiles;
using FilterGen.Numerics;

namespace FilterGen.Specs;

/// <summary>Makes a filter of another tool's coefficients, or says why they are none.</summary>
/// <param name="key">The key that gave them.</param>
/// <param name="mask">What to check them against, if anything.</param>
/// <param name="sampleRate">In hertz.</param>
/// <param name="gainDb">Scales the filter.</param>
/// <param name="warn">Told of what was assumed.</param>
internal sealed class Importer(string key, Mask? mask, double sampleRate, double gainDb, Action<string> warn)
{
    private const double WidestRatio = 1e60;
    private const double LoudDb = 60;

    /// <param name="file">The coefficients.</param>
    /// <param name="fractionBits">The specification's binary point for taps, which overrides the file's.</param>
    public ImportedFilter Import(CoefficientFile file, int? fractionBits) =>
        file switch
        {
            CodeFile codes => Taps(
                file.Origin,
                [.. codes.Codes.Select(code => (double)code)],
                fractionBits ?? codes.FractionBits,
                codes.Width,
                isWhole: true
            ),
            TapFile taps => Taps(file.Origin, taps.Taps, fractionBits, width: null, isWhole: false),
            RatioFile ratio
                when ratio.Denominator is [not 0 and var a0, ..] && ratio.Denominator.Skip(1).All(a => a == 0) => Taps(
                file.Origin,
                [.. ratio.Numerator.Select(b => b / a0)],
                fractionBits: 0,
                width: null,
                isWhole: false
            ),
            RatioFile ratio => Sections(
                file.Origin,
                [new Ratio(file.Origin, "", ratio.Numerator, ratio.Denominator)],
                gain: 1
            ),
            SectionFile sections => Sections(
                file.Origin,
                [
                    .. sections.Rows.Select(
                        (row, i) =>
                            new Ratio(row.Origin, Invariant($" of section {i + 1}"), row.Values[..3], row.Values[3..])
                    ),
                ],
                sections.Scales.Aggregate(1.0, (product, scale) => product * scale)
            ),
            _ => throw new ArgumentException("Unknown kind of file.", nameof(file)),
        };

    private static void RequireSound(Origin origin, string name, ImmutableArray<double> values, int most)
    {
        double largest = values.Select(Math.Abs).DefaultIfEmpty().Max();
        string? fault =
            largest == 0 ? "is all zeros, so nothing would pass. Check that it was saved with enough digits."
            : values.Length > most
                ? Invariant($"has {values.Length} values, and the limit is {most}. ")
                    + (
                        most == FirSizing.MaxTaps
                            ? "Use a shorter filter."
                            : "Save the filter as second-order sections."
                    )
            : largest is > WidestRatio or < 1 / (WidestRatio * WidestRatio)
                ? $"reaches {Quantity.Rounded(largest)}, which is beyond any filter. Check the file's format and scale."
            : null;
        if (fault is not null)
        {
            throw origin.Error($"{name} {fault}");
        }
    }

    private static Complex? WorstPole(IEnumerable<double> denominator) =>
        Factors
            .RootsOf([.. denominator])
            .Where(pole => pole.Magnitude >= 1 - 1e-14)
            .Cast<Complex?>()
            .MaxBy(pole => pole!.Value.Magnitude);

    private ImportedTaps Taps(Origin origin, ImmutableArray<double> values, int? fractionBits, int? width, bool isWhole)
    {
        RequireSound(origin, "the list of taps", values, FirSizing.MaxTaps);
        ImportedTaps With(int bits) =>
            new([.. values.Select(value => Math.ScaleB(value, -bits))], key, mask, sampleRate, gainDb);
        if (fractionBits is not null || !(isWhole || values.All(double.IsInteger)))
        {
            return With(fractionBits ?? 0);
        }

        // Whole numbers carry no binary point, so the one that is taken is said.
        const double DbPerBit = 6.020599913279624;
        double rawDb = With(0).Design().PeakDb - gainDb;
        int unity = Math.Max((int)Math.Round(rawDb / DbPerBit), 0),
            taken = isWhole ? width - 1 ?? unity : 0;
        if (isWhole || rawDb > LoudDb)
        {
            string rule = !isWhole ? "as they are" : Invariant($"as multiples of 2^-{taken}");
            string remedy =
                taken == unity
                    ? Invariant($"Set fraction_bits = {taken} to confirm it.")
                    : Invariant($"Set fraction_bits to place it; {unity} gives about 0 dB.");
            warn(
                origin.Describe(
                    "",
                    "the taps are whole numbers with no binary point. "
                        + $"They are taken {rule}, for a peak gain of "
                        + $"{Quantity.Decibels(Math.Round(rawDb - (taken * DbPerBit), 2))}. {remedy}"
                )
            );
        }

        return With(taken);
    }

    private ImportedFilter Sections(Origin origin, Ratio[] ratios, double gain)
    {
        if (ratios.Length is 0 or > Family.MaxOrder)
        {
            throw origin.Error(Invariant($"there are {ratios.Length} sections. Give from 1 to {Family.MaxOrder}."));
        }

        foreach (Ratio ratio in ratios)
        {
            RequireSound(ratio.Origin, $"the numerator{ratio.Name}", ratio.Numerator, Factors.MaxDegree + 1);
            RequireSound(ratio.Origin, $"the denominator{ratio.Name}", ratio.Denominator, Factors.MaxDegree + 1);
            if (Math.Abs(ratio.Denominator[0]) * WidestRatio < ratio.Denominator.Max(Math.Abs))
            {
                throw ratio.Origin.Error(
                    $"a0{ratio.Name} is {Quantity.Rounded(ratio.Denominator[0])}, "
                        + "so the output is not defined. It is usually 1; check the order of the values."
                );
            }
        }

        try
        {
            RequireStable(ratios);
            Factors factors = ratios.Aggregate(new Factors(gain, [], []), (product, ratio) =>
                product * Factors.Of(ratio.Numerator, ratio.Denominator)
            );
            return !double.IsNormal(factors.Gain)
                    ? throw origin.Error(
                        "the scale values and numerators multiply to a gain of zero, "
                            + "or to one beyond any filter. Check that they were saved with enough digits."
                    )
                : factors.Order == 0 ? new ImportedTaps([factors.Gain], key, mask, sampleRate, gainDb)
                : new ImportedSections(factors, key, mask, sampleRate, gainDb);
        }
        catch (CannotMeetException)
        {
            throw origin.Error(
                "the roots of these polynomials cannot be found. Save the filter as second-order sections."
            );
        }
    }

    private void RequireStable(Ratio[] ratios)
    {
        foreach (Ratio ratio in ratios)
        {
            if (WorstPole(ratio.Denominator) is { } pole)
            {
                string place =
                    Quantity.Rounded(pole.Real, 7)
                    + (pole.IsReal() ? "" : $" +/- {Quantity.Rounded(pole.Imaginary, 7)}j");
                string remedy =
                    ratios.All(each => WorstPole(each.Denominator.Select((a, i) => i == 0 ? a : -a)) is null)
                        ? "With the sign of the feedback flipped it would be stable. "
                            + "FilterGen subtracts the feedback, as SciPy and MATLAB do, and CMSIS-DSP adds it: "
                            + "negate every a but a0."
                    : ratio.Denominator.Length > 3
                        ? "Rounding alone can do that to a polynomial of high order: "
                            + "save the filter as second-order sections."
                    : "Check the order of the values, b0 b1 b2 a0 a1 a2, and that they were saved with enough digits.";
                throw ratio.Origin.Error(
                    $"the filter is unstable: the pole{ratio.Name} at z = {place}, "
                        + $"near {Quantity.Hertz(pole.Phase / Math.Tau * sampleRate)}, "
                        + $"has a magnitude of {Quantity.Rounded(pole.Magnitude, 7)}, "
                        + $"and must have less than 1. {remedy}"
                );
            }
        }
    }

    /// <summary>A section or a whole filter. The name, such as " of section 2", follows a noun in messages.</summary>
    private sealed record Ratio(
        Origin Origin,
        string Name,
        ImmutableArray<double> Numerator,
        ImmutableArray<double> Denominator
    );
}
