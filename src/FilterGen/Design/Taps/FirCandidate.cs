namespace FilterGen.Design.Taps;

/// <summary>
/// Symmetric taps with a passband around 1, and their peak weighted error. The error is in units of the allowed
/// deviations, so taps with an error of at most 1 meet their tolerance scheme.
/// </summary>
internal sealed record FirCandidate(ImmutableArray<double> Taps, double Error)
{
    public static FirCandidate Failed { get; } = new([], double.PositiveInfinity);
}
