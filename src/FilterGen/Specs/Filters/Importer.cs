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

namespace FilterGen.Specs.Filters;

/// <summary>Makes a filter of another tool's coefficients, or says why they are none.</summary>
/// <param name="key">The key that gave them.</param>
/// <param name="mask">What to check them against, if anything.</param>
/// <param name="sampleRate">In hertz.</param>
/// <param name="gainDb">Scales the filter.</param>
/// <param name="warn">Told of what was assumed.</param>
internal sealed class Importer(string key, Mask? mask, double sampleRate, double gainDb, Action<string> warn)
{
    // No real filter has a coefficient above this, or two that differ by more than this factor.
    private const double WidestRatio = 1e60;

    // Whole numbers that give more gain than this probably have a binary point that the file does not show.
    private const double LoudDb = 60;
    private const double DbPerBit = 6.020599913279624;

    // A pole this far out cannot be told from one on the unit circle.
    private const double UnstableRadius = 1 - 1e-14;
    private const int PoleDigits = 7;
    private const int BiquadLength = 3;

    private static readonly (int Max, string Remedy) TapLimit = (FirSizing.MaxTaps, "Use a shorter filter.");

    private static readonly (int Max, string Remedy) PolynomialLimit = (
        Factors.MaxDegree + 1,
        "Save the filter as second-order sections."
    );

    /// <summary>Throws <see cref="InvalidInputException"/> if the coefficients are no filter.</summary>
    /// <param name="file">The coefficients.</param>
    /// <param name="fractionBits">The specification's binary point for taps, which overrides the file's.</param>
    public ImportedFilter Import(CoefficientFile file, int? fractionBits) =>
        file switch
        {
            CodeFile codes => FromCodes(codes, fractionBits),
            TapFile taps => FromTaps(taps, fractionBits),
            RatioFile ratio => FromRatio(ratio),
            SectionFile sections => FromSections(sections),
            _ => throw new ArgumentException("Unknown kind of file.", nameof(file)),
        };

    private static void RequireSound(
        Origin origin,
        string name,
        ImmutableArray<double> values,
        (int Max, string Remedy) limit
    )
    {
        double largest = values.Select(Math.Abs).DefaultIfEmpty().Max();
        if (largest == 0)
        {
            throw origin.Error(
                $"{name} is all zeros, so nothing would pass. Check that it was saved with enough digits."
            );
        }

        if (values.Length > limit.Max)
        {
            throw origin.Error(
                Invariant($"{name} has {values.Length} values, and the limit is {limit.Max}. {limit.Remedy}")
            );
        }

        if (largest is > WidestRatio or < 1 / (WidestRatio * WidestRatio))
        {
            throw origin.Error(
                $"{name} reaches {Quantity.Rounded(largest)}, which is beyond any filter. "
                    + "Check the file's format and scale."
            );
        }
    }

    private static void RequireSoundTaps(Origin origin, ImmutableArray<double> taps) =>
        RequireSound(origin, "the list of taps", taps, TapLimit);

    private static void RequireSound(Ratio ratio)
    {
        RequireSound(ratio.Origin, $"the numerator{ratio.Name}", ratio.Numerator, PolynomialLimit);
        RequireSound(ratio.Origin, $"the denominator{ratio.Name}", ratio.Denominator, PolynomialLimit);
        if (Math.Abs(ratio.Denominator[0]) * WidestRatio < ratio.Denominator.Max(Math.Abs))
        {
            throw ratio.Origin.Error(
                $"a0{ratio.Name} is {Quantity.Rounded(ratio.Denominator[0])}, "
                    + "so the output is not defined. It is usually 1; check the order of the values."
            );
        }
    }

    /// <summary>The outermost pole that is not inside the unit circle; null for a stable denominator.</summary>
    private static Complex? WorstPole(IEnumerable<double> denominator)
    {
        Complex[] unstable = [.. Factors.RootsOf([.. denominator]).Where(pole => pole.Magnitude >= UnstableRadius)];
        return unstable.Length == 0 ? null : unstable.MaxBy(pole => pole.Magnitude);
    }

    private static string RemedyForInstability(Ratio unstable, Ratio[] all)
    {
        static IEnumerable<double> Flipped(Ratio ratio) => ratio.Denominator.Select((a, i) => i == 0 ? a : -a);

        if (all.All(ratio => WorstPole(Flipped(ratio)) is null))
        {
            return "With the sign of the feedback flipped it would be stable. "
                + "FilterGen subtracts the feedback, as SciPy and MATLAB do, and CMSIS-DSP adds it: "
                + "negate every a but a0.";
        }

        return unstable.Denominator.Length > BiquadLength
            ? "Rounding alone can do that to a polynomial of high order: save the filter as second-order sections."
            : "Check the order of the values, b0 b1 b2 a0 a1 a2, and that they were saved with enough digits.";
    }

    /// <summary>The binary point that brings a peak gain nearest to 0 dB.</summary>
    private static int BitsForUnityGain(double peakDb) => Math.Max((int)Math.Round(peakDb / DbPerBit), 0);

    private ImportedTaps FromCodes(CodeFile file, int? fractionBits)
    {
        ImmutableArray<double> codes = [.. file.Codes.Select(code => (double)code)];
        RequireSoundTaps(file.Origin, codes);
        if ((fractionBits ?? file.FractionBits) is { } stated)
        {
            return Scaled(codes, stated);
        }

        // With a stated width, the binary point is taken to follow the sign bit.
        double unscaledDb = UnscaledPeakDb(codes);
        int bits = file.Width is { } width ? width - 1 : BitsForUnityGain(unscaledDb);
        WarnOfBinaryPoint(file.Origin, Invariant($"as multiples of 2^-{bits}"), bits, unscaledDb);
        return Scaled(codes, bits);
    }

    private ImportedTaps FromTaps(TapFile file, int? fractionBits)
    {
        RequireSoundTaps(file.Origin, file.Taps);
        if (fractionBits is null && file.Taps.All(double.IsInteger))
        {
            double unscaledDb = UnscaledPeakDb(file.Taps);
            if (unscaledDb > LoudDb)
            {
                WarnOfBinaryPoint(file.Origin, "as they are", bits: 0, unscaledDb);
            }
        }

        return Scaled(file.Taps, fractionBits ?? 0);
    }

    private ImportedFilter FromRatio(RatioFile file)
    {
        bool isFir = file.Denominator is [not 0, ..] && file.Denominator.Skip(1).All(a => a == 0);
        if (!isFir)
        {
            return FromRatios(file.Origin, [new Ratio(file.Origin, "", file.Numerator, file.Denominator)], gain: 1);
        }

        ImmutableArray<double> taps = [.. file.Numerator.Select(b => b / file.Denominator[0])];
        RequireSoundTaps(file.Origin, taps);
        return Scaled(taps, fractionBits: 0);
    }

    private ImportedFilter FromSections(SectionFile file)
    {
        List<Ratio> ratios = [];
        foreach ((Origin origin, ImmutableArray<double> values) in file.Rows)
        {
            string name = Invariant($" of section {ratios.Count + 1}");
            ratios.Add(new Ratio(origin, name, values[..BiquadLength], values[BiquadLength..]));
        }

        double gain = file.Scales.Aggregate(1.0, (product, scale) => product * scale);
        return FromRatios(file.Origin, [.. ratios], gain);
    }

    private ImportedTaps Scaled(ImmutableArray<double> values, int fractionBits) =>
        new([.. values.Select(value => Math.ScaleB(value, -fractionBits))], key, mask, sampleRate, gainDb);

    private double UnscaledPeakDb(ImmutableArray<double> values) =>
        Scaled(values, fractionBits: 0).Design().FindPeakDb() - gainDb;

    /// <summary>Whole numbers carry no binary point, so the user is told which one is taken.</summary>
    private void WarnOfBinaryPoint(Origin origin, string howTaken, int bits, double unscaledDb)
    {
        int unity = BitsForUnityGain(unscaledDb);
        string peak = Quantity.Decibels(Math.Round(unscaledDb - (bits * DbPerBit), 2));
        string remedy =
            bits == unity
                ? Invariant($"Set fraction_bits = {bits} to confirm it.")
                : Invariant($"Set fraction_bits to place it; {unity} gives about 0 dB.");
        string message =
            "the taps are whole numbers with no binary point. "
            + $"They are taken {howTaken}, for a peak gain of {peak}. {remedy}";
        warn(origin.Describe("", message));
    }

    private ImportedFilter FromRatios(Origin origin, Ratio[] ratios, double gain)
    {
        if (ratios.Length is 0 or > Family.MaxOrder)
        {
            throw origin.Error(Invariant($"there are {ratios.Length} sections. Give from 1 to {Family.MaxOrder}."));
        }

        foreach (Ratio ratio in ratios)
        {
            RequireSound(ratio);
        }

        try
        {
            RequireStable(ratios);
            return Multiply(origin, ratios, gain);
        }
        catch (CannotMeetException)
        {
            throw origin.Error(
                "the roots of these polynomials cannot be found. Save the filter as second-order sections."
            );
        }
    }

    private ImportedFilter Multiply(Origin origin, Ratio[] ratios, double gain)
    {
        var factors = new Factors(gain, [], []);
        foreach (Ratio ratio in ratios)
        {
            factors *= Factors.Of(ratio.Numerator, ratio.Denominator);
        }

        if (!double.IsNormal(factors.Gain))
        {
            throw origin.Error(
                "the scale values and numerators multiply to a gain of zero, "
                    + "or to one beyond any filter. Check that they were saved with enough digits."
            );
        }

        return factors.Order == 0
            ? new ImportedTaps([factors.Gain], key, mask, sampleRate, gainDb)
            : new ImportedSections(factors, key, mask, sampleRate, gainDb);
    }

    private void RequireStable(Ratio[] ratios)
    {
        foreach (Ratio ratio in ratios)
        {
            if (WorstPole(ratio.Denominator) is not { } pole)
            {
                continue;
            }

            string real = Quantity.Rounded(pole.Real, PoleDigits);
            string place = pole.IsReal() ? real : $"{real} +/- {Quantity.Rounded(pole.Imaginary, PoleDigits)}j";
            throw ratio.Origin.Error(
                $"the filter is unstable: the pole{ratio.Name} at z = {place}, "
                    + $"near {Quantity.Hertz(pole.Phase / Math.Tau * sampleRate)}, "
                    + $"has a magnitude of {Quantity.Rounded(pole.Magnitude, PoleDigits)}, "
                    + $"and must have less than 1. {RemedyForInstability(ratio, ratios)}"
            );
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
