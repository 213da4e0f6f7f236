namespace FilterGen.Circuits;

/// <summary>How many of a batch of circuits meet their limits.</summary>
internal sealed record Yield(double Tolerance, int Trials, int Passes)
{
    public double Share => (double)Passes / Trials;
}

/// <summary>
/// What one part's being 1% off does, in dB: the most anywhere in the passband, and at the stopband's tightest point.
/// </summary>
internal sealed record Sensitivity(double PassbandDb, double StopbandDb);

/// <summary>What the errors of a circuit's parts do to its response.</summary>
internal static class Tolerances
{
    private const int Seed = 60063;

    // Each batch has its own random numbers, so the result is the same on any number of cores.
    private const int BatchSize = 500;

    /// <summary>
    /// Each part is independent and uniform within the tolerance, which is harsher than a bell curve.
    /// </summary>
    public static Yield MonteCarlo(ChainModel model, ResponseLimits limits, double tolerance, int trials) =>
        new(
            tolerance,
            trials,
            ParallelEnumerable
                .Range(0, (trials + BatchSize - 1) / BatchSize)
                .Sum(batch =>
                {
                    var random = new Random(new Random(Seed + batch).Next());
                    return Enumerable
                        .Range(0, Math.Min(BatchSize, trials - (batch * BatchSize)))
                        .Count(_ =>
                            limits.Usage(
                                limits.Decibels(
                                    model,
                                    [
                                        .. model.Values.Select(value =>
                                            value * (1 + (tolerance * ((2 * random.NextDouble()) - 1)))
                                        ),
                                    ]
                                )
                            ) <= 1
                        );
                })
        );

    public static IEnumerable<Sensitivity> Sensitivities(ChainModel model, ResponseLimits limits)
    {
        const double Change = 1e-7;
        double[] nominal = limits.Decibels(model, model.Values.AsSpan());
        int tightest = limits.TightestStopbandPoint(nominal);
        return model.Values.Select(
            (value, part) =>
            {
                double[] slopes =
                [
                    .. limits
                        .Decibels(model, model.Values.SetItem(part, value * (1 + Change)).AsSpan())
                        .Zip(nominal, (moved, db) => Math.Abs(moved - db) / Change / 100),
                ];
                return new Sensitivity(
                    slopes.Take(limits.PassbandPoints).Max(),
                    double.IsFinite(slopes[tightest]) ? slopes[tightest] : 0
                );
            }
        );
    }
}
