using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>
/// The taps with the least weighted integral of the squared error over the passbands and stopbands. The passbands have
/// a weight of 1, and the stopbands one of e^logWeight. The normal equations are Toeplitz, and their condition is about
/// the inverse square of the error, which limits the precision.
/// </summary>
internal sealed record LeastSquares() : FirMethod("least-squares", "Least-squares", MinDeviation: 1e-7)
{
    private const int WeightSearchSteps = 12;
    private const double LogWeightRange = 5;
    private const double MaxTransitionGain = 2;

    // This share of the diagonal is about its rounding.
    private const double FirstDiagonalLoad = 1e-16;

    public override FirCandidate Design(int length, ToleranceScheme scheme)
    {
        double[] taps = Solve(length, NarrowAgainstLobes(length, scheme), TextbookLogWeight(scheme));
        return new FirCandidate([.. taps], AmplitudeRange.Measure(taps, scheme).CentredError(scheme));
    }

    public override FirCandidate DesignTuned(int length, ToleranceScheme scheme)
    {
        ToleranceScheme narrowed = NarrowAgainstLobes(length, scheme);
        double ErrorAt(double logWeight) =>
            AmplitudeRange.Estimate(Solve(length, narrowed, logWeight), scheme).CentredError(scheme);

        double textbook = TextbookLogWeight(scheme);
        (double best, _) = ScalarSearch.Peak(
            logWeight => -ErrorAt(logWeight),
            textbook - LogWeightRange,
            textbook + LogWeightRange,
            WeightSearchSteps
        );
        return BetterCentred(scheme, Solve(length, narrowed, textbook), Solve(length, narrowed, best));
    }

    /// <summary>With equal weights, a half-band scheme gives the zeros by its own symmetry.</summary>
    public override FirCandidate DesignNyquist(int length, NyquistScheme nyquist) =>
        nyquist.Judge(
            nyquist.IsHalfBand
                ? nyquist.Imposed(Solve(length, nyquist.Scheme, logWeight: 0))
                : NyquistFit.Run(length, nyquist, fits: 1)
        );

    /// <summary>Weights each band by the inverse square of its deviation.</summary>
    private static double TextbookLogWeight(ToleranceScheme scheme) =>
        2 * Math.Log(scheme.PassDeviation / scheme.StopDeviation);

    private static double[] Solve(int length, ToleranceScheme scheme, double logWeight)
    {
        ImmutableArray<ToleranceBand> bands = scheme.Bands;
        double Weight(ToleranceBand band) => band.IsPassband ? 1 : Math.Exp(logWeight);
        double MatrixEntry(int lag) => bands.Sum(band => Weight(band) * IdealTap(band.Low, band.High, lag));
        double RightSide(int k) => bands.Sum(band => band.Gain * IdealTap(band.Low, band.High, LagOf(k, length)));

        double[] firstRow = [.. Enumerable.Range(0, length).Select(MatrixEntry)];
        double[] taps = SolveWithDiagonalLoading(firstRow, Mirrored(length, RightSide));

        // Rounding leaves the solution not quite symmetric.
        return Mirrored(length, k => (taps[k] + taps[length - 1 - k]) / 2);
    }

    /// <summary>
    /// Where rounding leaves the matrix indefinite, a little more on the diagonal favours the smallest of the nearly
    /// equal solutions.
    /// </summary>
    private static double[] SolveWithDiagonalLoading(double[] firstRow, double[] rightSide)
    {
        double load = FirstDiagonalLoad * firstRow[0];
        double[]? solution = Toeplitz.Solve(firstRow, rightSide);
        while (solution is null)
        {
            firstRow[0] += load;
            load *= 4;
            solution = Toeplitz.Solve(firstRow, rightSide);
        }

        return solution;
    }

    private static bool IsFreeOfLobes(double[] taps, ToleranceScheme scheme)
    {
        AmplitudeRange range = AmplitudeRange.Estimate(taps, scheme);
        double errorInBands = (range with { TransitionPeak = 0 }).CentredError(scheme);
        return range.TransitionPeak < MaxTransitionGain && !scheme.HasLobe(new FirCandidate([.. taps], errorInBands));
    }

    /// <summary>The scheme with the widest transitions that the solution does not fill with a lobe.</summary>
    private ToleranceScheme NarrowAgainstLobes(int length, ToleranceScheme scheme)
    {
        ToleranceScheme[] choices = [.. scheme.NarrowedToPrecision(MinDeviation, length).Narrowings()];
        double logWeight = TextbookLogWeight(scheme);
        return choices.SkipLast(1).FirstOrDefault(choice => IsFreeOfLobes(Solve(length, choice, logWeight), scheme))
            ?? choices[^1];
    }
}
