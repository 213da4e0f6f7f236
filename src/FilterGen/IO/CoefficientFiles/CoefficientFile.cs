using FilterGen.Diagnostics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>
/// What a file of another tool's coefficients holds, as written: nothing is normalised or checked for stability.
/// </summary>
/// <param name="Origin">Where its coefficients start.</param>
/// <param name="Warnings">What was read but looks like a mistake, each with its file and line.</param>
internal abstract record CoefficientFile(Origin Origin, ImmutableArray<string> Warnings);

/// <summary>The taps of an FIR filter, first to last.</summary>
internal sealed record TapFile(Origin Origin, ImmutableArray<string> Warnings, ImmutableArray<double> Taps)
    : CoefficientFile(Origin, Warnings);

/// <summary>Taps as whole numbers of a fixed-point word.</summary>
/// <param name="Origin">Where the taps start.</param>
/// <param name="Warnings">What was read but looks like a mistake.</param>
/// <param name="Codes">The taps as signed integers.</param>
/// <param name="Width">The bits in the word, if the file shows it.</param>
/// <param name="FractionBits">How many bits lie below the binary point, if the file says so.</param>
internal sealed record CodeFile(
    Origin Origin,
    ImmutableArray<string> Warnings,
    ImmutableArray<long> Codes,
    int? Width,
    int? FractionBits
) : CoefficientFile(Origin, Warnings);

/// <summary>A numerator and a denominator in rising powers of 1/z.</summary>
internal sealed record RatioFile(
    Origin Origin,
    ImmutableArray<string> Warnings,
    ImmutableArray<double> Numerator,
    ImmutableArray<double> Denominator
) : CoefficientFile(Origin, Warnings);

/// <summary>Rows of b0 b1 b2 a0 a1 a2, and scale values whose product multiplies the whole filter.</summary>
internal sealed record SectionFile(
    Origin Origin,
    ImmutableArray<string> Warnings,
    ImmutableArray<(Origin Origin, ImmutableArray<double> Values)> Rows,
    ImmutableArray<double> Scales
) : CoefficientFile(Origin, Warnings);
