namespace FilterGen.Design.Taps;

/// <summary>
/// Linear-phase taps without the filter's gain, and their peak weighted error. The error is in units of the allowed
/// deviations, so taps with an error of at most 1 meet their tolerance scheme.
/// </summary>
internal sealed record FirCandidate(ImmutableArray<double> Taps, double Error)
{
    public static FirCandidate Failed { get; } = new([], double.PositiveInfinity);

    /// <summary>Whether the exchange failed at this length from every start, so that better taps may exist.</summary>
    public bool HasStalled { get; init; }

    public FirCandidate Scaled(double factor) => this with { Taps = [.. Taps.Select(tap => factor * tap)] };

    /// <summary>The taps with a zero between each two, which turns G(z) into G(z^2).</summary>
    public FirCandidate Interleaved() => this with { Taps = [.. Taps.SelectMany(tap => new[] { 0, tap }).Skip(1)] };

    /// <summary>The taps with as many zeros at each end as make up a length of the same parity.</summary>
    public FirCandidate PaddedTo(int length)
    {
        double[] zeros = new double[(length - Taps.Length) / 2];
        return Taps.IsEmpty ? this : this with { Taps = [.. zeros, .. Taps, .. zeros] };
    }
}
