using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>
/// The taps with the least weighted integral of the squared error over the passbands and stopbands. The normal
/// equations are Toeplitz, and their condition is about the inverse square of the error, which sets the floor.
/// </summary>
internal sealed record LeastSquares() : FirMethod("least-squares", "Least-squares", 1e-7)
{
    private const int Steps = 12;
    private const double LogWeightRange = 5;

    public override Attempt Plain(int length, Outline outline)
    {
        double[] taps = Solve(length, Tame(length, outline), DefaultLogWeight(outline));
        return new([.. taps], Deviations.Of(taps, outline).Error(outline));
    }

    public override Attempt Tuned(int length, Outline outline)
    {
        (Outline fitted, double usual) = (Tame(length, outline), DefaultLogWeight(outline));
        double best = Search
            .Peak(
                logWeight => -Deviations.Of(Solve(length, fitted, logWeight), outline, edgesOnly: true).Error(outline),
                usual - LogWeightRange,
                usual + LogWeightRange,
                Steps
            )
            .At;
        return Deviations.Centred(outline, Solve(length, fitted, usual), Solve(length, fitted, best));
    }

    private static double DefaultLogWeight(Outline outline) =>
        2 * Math.Log(outline.PassDeviation / outline.StopDeviation);

    /// <param name="length">The number of taps.</param>
    /// <param name="outline">Gives the bands.</param>
    /// <param name="logWeight">Of the stopbands, against the passbands.</param>
    private static double[] Solve(int length, Outline outline, double logWeight)
    {
        ImmutableArray<Plateau> bands = outline.Plateaus;
        double[] row =
        [
            .. Enumerable
                .Range(0, length)
                .Select(lag =>
                    bands.Sum(band => (band.Gain == 0 ? Math.Exp(logWeight) : 1) * Ideal(band.Low, band.High, lag))
                ),
        ];
        double[] wanted = Mirrored(length, k =>
            bands.Sum(band => band.Gain * Ideal(band.Low, band.High, k - ((length - 1) / 2.0)))
        );

        // Where rounding leaves the matrix indefinite, a little more on the diagonal favours the smallest of the nearly
        // equal solutions.
        double[]? taps;
        for (double load = 1e-16 * row[0]; (taps = Toeplitz.Solve(row, wanted)) is null; load *= 4)
        {
            row[0] += load;
        }

        return Mirrored(length, k => (taps[k] + taps[length - 1 - k]) / 2);
    }

    /// <summary>The widest transitions that the solution does not fill with a lobe.</summary>
    private Outline Tame(int length, Outline outline)
    {
        Outline[] choices = [.. outline.Within(Floor, length).Narrowings()];
        return choices
            .SkipLast(1)
            .FirstOrDefault(
                choice =>
                    Solve(length, choice, DefaultLogWeight(outline)) is var taps
                    && Deviations.Of(taps, outline, edgesOnly: true) is var found
                    && found.TransitionPeak < 2
                    && !outline.HasLobe(new([.. taps], (found with { TransitionPeak = 0 }).Error(outline))),
                choices[^1]
            );
    }
}
